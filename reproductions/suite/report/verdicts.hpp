// The three verdicts on a study. Each is a list of what failed; an empty one is a pass.
#pragma once

#include "suite/studies/study.hpp"

namespace shortpulse::harness {

/// An entry of reference/known_differences.toml.
struct KnownDifference {
  Names cells;
  std::string cause;
  std::string evidence;
};

struct Verdicts {
  Names paper{};
  Names stored{};
  Names theory{};
  std::vector<KnownDifference> explanations{};  ///< the entries that concern this study
  Names outdated{};  ///< what the references lack or have wrong, because they are from earlier

  [[nodiscard]] bool pass() const { return paper.empty() && stored.empty() && theory.empty(); }
};

/// The `format` of known_differences.toml, which is that of the whole folder. Throws InputError.
int reference_format(const fs::path& reference);

/// The folder whose printed values and known differences hold for a study: `reference`, or the
/// program's own if that one is superseded.
fs::path paper_reference(const std::string& id, const fs::path& reference);

/// A missing or unreadable reference is a failed verdict, not an exception.
Verdicts judge(const Study& study, const fs::path& reference);

Names against_theory(const Study& study);
/// Every difference from the stored values, with nothing standing in for any of them.
Names moved_values(const Study& study, const fs::path& reference);

/// The content of the study's stored file.
std::string to_stored(const Study& study);

}  // namespace shortpulse::harness
