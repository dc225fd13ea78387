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

struct Judged {
  Study study{};
  Verdicts verdicts{};

  /// Whether a scheme is on trial, and the study tests none of its promises.
  [[nodiscard]] bool is_moot() const {
    return !study.on_trial.empty() && study.findings.empty() && verdicts.pass();
  }
};

/// The `format` of known_differences.toml, which is that of the whole folder. Throws InputError.
int reference_format(const fs::path& reference);

/// Each adds to the verdicts. A reference that is missing or unreadable fails, and is not thrown.
void judge_by_theory(Judged& judged);
void judge_by_stored(Judged& judged, const fs::path& reference);
/// The study has its printed cells already; `reference` gives the known differences.
void judge_by_paper(Judged& judged, const fs::path& reference);

/// Every difference from the stored values, with nothing standing in for any of them.
Names moved_values(const Study& study, const fs::path& reference);
/// The content of the study's stored file.
std::string to_stored(const Study& study);

}  // namespace shortpulse::harness
