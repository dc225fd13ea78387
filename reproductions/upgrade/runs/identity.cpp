#include "upgrade/runs/identity.hpp"

#include <algorithm>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

std::string first_fingerprint(const UserCase& asked) {
  return fingerprint(to_toml(asked.document) + asked.samples.csv);
}

/// The case with the first release's default scheme, if that is another and can solve it.
std::optional<UserCase> with_first_default(const UserCase& asked) {
  try {
    if (!asked.with_scheme) return std::nullopt;
    return asked.with_scheme(default_scheme(asked.equation).name);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

std::optional<UserCase> as_recorded(const UserCase& asked, const Names& recorded) {
  const auto is_recorded = [&](const std::string& one) {
    return std::ranges::count(recorded, one) > 0;
  };
  if (is_recorded(asked.fingerprint()) || is_recorded(first_fingerprint(asked))) return asked;
  std::optional<UserCase> first = with_first_default(asked);
  return first && is_recorded(first_fingerprint(*first)) ? first : std::nullopt;
}

std::optional<UserCase> as_checkpointed(const UserCase& asked, const Checkpoint& checkpoint,
                                        const fs::path& folder) {
  if (auto found = as_recorded(asked, checkpoint.cases)) return found;
  const UserCase candidate = with_first_default(asked).value_or(asked);
  if (!fs::exists(folder / resolved_name) ||
      candidate.accuracy.value_or(0) != checkpoint.accuracy) {
    return std::nullopt;
  }
  const std::string text = read_bytes(folder / resolved_name);
  UserCase settled = candidate;
  settled.settle(checkpoint.solve);
  const bool same =
      std::ranges::count(checkpoint.cases, fingerprint(text + candidate.samples.csv)) > 0 &&
      canonical(parse_toml(text, resolved_name)) == canonical(settled.document);
  return same ? std::optional(candidate) : std::nullopt;
}

Names fingerprints_of(const Value& document) {
  return {fingerprint(canonical(document)), fingerprint(to_toml(document))};
}

Names fingerprints_of(const UserCase& asked) {
  Names all{asked.fingerprint(), first_fingerprint(asked)};
  if (const auto first = with_first_default(asked)) all.push_back(first_fingerprint(*first));
  return all;
}

}  // namespace shortpulse::harness
