#include "runs/checkpoint.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "io/failure.hpp"

// The member names below are the format. Renaming one needs a new version, and a migration; adding
// one to later_members does not.
namespace shortpulse {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Statistics, steps, rejected_steps, rhs_evaluations,
                                   missed_interfaces)
}

namespace shortpulse::harness {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Plan, cells, degree, tolerance, accuracy, error_estimate,
                                   breaking_time)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(GrowingFile::Mark, size, checksum)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Curve, time, x, fields)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PulseMeasures, distance_mm, duration_fs, peak_w_per_cm2,
                                   intensity, spectrum)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PlotData, profiles, spectra, frames, history)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Checkpoint, build, plan, with_frames, outputs_written, seconds,
                                   solution, probes, sketch, cases)

namespace {
constexpr std::string_view magic = "shortpulse checkpoint ";
constexpr std::string_view version = "1";

using Cbor = nlohmann::json;

/// Calls visit(name, member) for each that an earlier checkpoint of this version may lack.
void later_members(auto& checkpoint, const auto& visit) {
  visit("out_of_cells", checkpoint.plan.out_of_cells);
  visit("attempts", checkpoint.plan.attempts);
  visit("numerical_distance", checkpoint.distances.numerical);
  visit("data_distance", checkpoint.distances.data);
  visit("physical_files", checkpoint.physical_files);
  visit("warnings", checkpoint.warnings);
  visit("stations", checkpoint.sketch.stations);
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
  Cbor document = checkpoint;
  later_members(checkpoint, [&](const char* name, const auto& member) { document[name] = member; });
  put_state(document, checkpoint.state);
  for (const SavedState& state : checkpoint.companions) {
    put_state(document["companions"].emplace_back(), state);
  }
  std::string body;
  nlohmann::json::to_cbor(document, body);
  return body.insert(0, fmt::format("{}{} {}\n", magic, version, fingerprint(body)));
}

Checkpoint parse_checkpoint(std::string_view bytes, const std::string& source) {
  const auto damaged = [&] {
    return InputError("the checkpoint {} is damaged; run again without --resume", source);
  };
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
    auto checkpoint = document.get<Checkpoint>();
    later_members(checkpoint, [&](const char* name, auto& member) {
      if (document.contains(name)) document.at(name).get_to(member);
    });
    checkpoint.state = state_in(document);
    for (const Cbor& companion : document.value("companions", Cbor::array())) {
      checkpoint.companions.push_back(state_in(companion));
    }
    return checkpoint;
  } catch (const nlohmann::json::exception&) {
    throw damaged();
  }
}

}  // namespace shortpulse::harness
