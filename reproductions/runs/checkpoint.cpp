#include "runs/checkpoint.hpp"

#include <nlohmann/json.hpp>

#include "io/failure.hpp"

// The member names below are the format. Renaming one needs a new version, and a migration.
namespace shortpulse {
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Statistics, steps, rejected_steps, rhs_evaluations,
                                   missed_interfaces)
}

namespace shortpulse::harness {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Plan, cells, degree, tolerance, accuracy, error_estimate,
                                   breaking_time)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(GrowingFile::Mark, size, checksum)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Curve, time, x, fields)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Sketch, profiles, spectra, frames, history)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Checkpoint, build, plan, with_frames, outputs_written, seconds,
                                   solution, probes, sketch, cases)

namespace {
constexpr std::string_view magic = "shortpulse checkpoint ";
constexpr std::string_view version = "1";
}  // namespace

std::string to_bytes(const Checkpoint& checkpoint) {
  nlohmann::json document = checkpoint;
  document["statistics"] = checkpoint.state.statistics;
  const auto& numbers = checkpoint.state.numbers;
  std::vector<std::uint8_t> raw(numbers.size() * sizeof(double));
  std::ranges::transform(std::as_bytes(std::span(numbers)), raw.begin(),
                         std::to_integer<std::uint8_t>);
  document["state"] = nlohmann::json::binary(std::move(raw));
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
    document.at("statistics").get_to(checkpoint.state.statistics);
    const auto& raw = document.at("state").get_binary();
    checkpoint.state.numbers.resize(raw.size() / sizeof(double));
    const auto bytes_of_state = std::as_writable_bytes(std::span(checkpoint.state.numbers));
    std::copy_n(std::as_bytes(std::span(raw)).begin(), bytes_of_state.size(),
                bytes_of_state.begin());
    return checkpoint;
  } catch (const nlohmann::json::exception&) {
    throw damaged();
  }
}

}  // namespace shortpulse::harness
