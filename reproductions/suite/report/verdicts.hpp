// The three verdicts on a study. Each is a list of what failed; an empty one is a pass.
#pragma once

#include "suite/references/references.hpp"

namespace shortpulse::harness {

struct Verdicts {
  Names paper{};
  Names stored{};
  Names theory{};
  std::vector<KnownDifference> explanations{};  ///< the entries that concern this study
  Names outdated{};                             ///< why its references need an upgrade

  [[nodiscard]] bool pass() const { return paper.empty() && stored.empty() && theory.empty(); }
};

struct Judged {
  Study study{};
  Verdicts verdicts{};

  /// Whether a scheme is on trial, and the study tests none of its promises.
  [[nodiscard]] bool is_moot() const {
    return !study.on_trial.empty() && study.count(Finding::Verdict::holds) == 0 && verdicts.pass();
  }
};

Names against_theory(const Study& study);
/// `file` is where the values were stored.
Names against_stored(const Study& study, Stored stored, const fs::path& file);
Names against_paper(const Study& study, const std::vector<KnownDifference>& entries);

/// As "12 hold, 2 not judged".
std::string findings_in_words(const Study& study);

}  // namespace shortpulse::harness
