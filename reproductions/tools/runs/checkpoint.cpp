#include "tools/runs/checkpoint.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "common/io/failure.hpp"

// The names below are the format. Renaming one needs a new version, and a migration. Adding one to
// visit_members does not, since what an earlier checkpoint lacks keeps its default.
namespace shortpulse {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Statistics, steps, rejected_steps, rhs_evaluations,
                                   missed_interfaces)
}

namespace shortpulse::harness {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(GrowingFile::Mark, size, checksum)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Curve, time, x, fields)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(PulseMeasures, distance_mm, duration_fs,
                                                peak_w_per_cm2, intensity, spectrum, is_resolved)

namespace {
constexpr std::string_view magic = "shortpulse checkpoint ";
constexpr std::string_view version = "1";

using Cbor = nlohmann::json;

void visit_members(auto& checkpoint, const auto& visit) {
  visit("/build", checkpoint.build);
  visit("/cases", checkpoint.cases);
  visit("/plan/accuracy", checkpoint.accuracy);
  visit("/with_frames", checkpoint.with_frames);
  visit("/seconds", checkpoint.seconds);
  visit("/rows", checkpoint.rows);
  visit("/plan/cells", checkpoint.solve.cells);
  visit("/plan/degree", checkpoint.solve.degree);
  visit("/plan/tolerance", checkpoint.solve.tolerance);
  visit("/plan/error_estimate", checkpoint.solve.refinement_error);
  visit("/plan/breaking_time", checkpoint.solve.breaking_time);
  visit("/out_of_cells", checkpoint.solve.out_of_cells);
  visit("/attempts", checkpoint.solve.attempts);
  visit("/outputs_written", checkpoint.solve.times_done);
  visit("/numerical_distance", checkpoint.solve.numerical_distance);
  visit("/data_distance", checkpoint.solve.data_distance);
  visit("/solution", checkpoint.solution);
  visit("/probes", checkpoint.probes);
  visit("/physical_files", checkpoint.physical_files);
  visit("/sketch/profiles", checkpoint.plot_data.profiles);
  visit("/sketch/spectra", checkpoint.plot_data.spectra);
  visit("/sketch/frames", checkpoint.plot_data.frames);
  visit("/sketch/history", checkpoint.plot_data.history);
  visit("/stations", checkpoint.plot_data.measures);
  visit("/warnings", checkpoint.warnings);
}

void put_state(Cbor& document, const SavedState& state) {
  document["statistics"] = state.statistics;
  document["tiles"] = state.statistics.tiles;
  document["sweeps"] = state.statistics.sweeps;
  std::vector<std::uint8_t> raw(state.numbers.size() * sizeof(double));
  std::ranges::copy(std::as_bytes(std::span(state.numbers)),
                    std::as_writable_bytes(std::span(raw)).begin());
  document["state"] = Cbor::binary(std::move(raw));
}

SavedState state_in(const Cbor& document) {
  const auto& raw = document.at("state").get_binary();
  SavedState state{document.at("statistics").get<Statistics>(),
                   std::vector<double>(raw.size() / sizeof(double))};
  state.statistics.tiles = document.value("tiles", std::uint64_t{0});
  state.statistics.sweeps = document.value("sweeps", std::uint64_t{0});
  const auto bytes = std::as_writable_bytes(std::span(state.numbers));
  std::copy_n(std::as_bytes(std::span(raw)).begin(), bytes.size(), bytes.begin());
  return state;
}

}  // namespace

std::string to_bytes(const Checkpoint& checkpoint) {
  Cbor document;
  visit_members(checkpoint, [&](const char* name, const auto& member) {
    document[Cbor::json_pointer(name)] = member;
  });
  const std::vector<SavedState>& runs = checkpoint.solve.runs;
  for (std::size_t i = 0; i < runs.size(); ++i)
    put_state(i == 0 ? document : document["companions"].emplace_back(), runs[i]);
  std::string body;
  nlohmann::json::to_cbor(document, body);
  return body.insert(0, fmt::format("{}{} {}\n", magic, version, fingerprint(body)));
}

Checkpoint parse_checkpoint(std::string_view bytes, const std::string& source) {
  const auto damaged = [&] { return InputError("the checkpoint {} is damaged", source); };
  const std::size_t line_end = bytes.find('\n');
  if (!bytes.starts_with(magic) || line_end == std::string_view::npos) throw damaged();
  const auto words = split(bytes.substr(magic.size(), line_end - magic.size()), ' ');
  const std::string_view body = bytes.substr(line_end + 1);
  if (words[0] != version) {
    throw InputError("the checkpoint {} has version {}, and this shortpulse reads version {}",
                     source, quote(words[0]), version);
  }
  if (words.size() != 2 || words[1] != fingerprint(body)) throw damaged();
  try {
    const auto document = nlohmann::json::from_cbor(body);
    Checkpoint checkpoint;
    visit_members(checkpoint, [&](const char* name, auto& member) {
      const Cbor::json_pointer place(name);
      if (document.contains(place)) document.at(place).get_to(member);
    });
    checkpoint.solve.runs = {state_in(document)};
    for (const Cbor& companion : document.value("companions", Cbor::array())) {
      checkpoint.solve.runs.push_back(state_in(companion));
    }
    return checkpoint;
  } catch (const nlohmann::json::exception&) {
    throw damaged();
  }
}

}  // namespace shortpulse::harness
