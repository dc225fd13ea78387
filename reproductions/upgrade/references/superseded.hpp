// References that an earlier release stored, and that are now known to be wrong.
#pragma once

#include <set>

#include "suite/references/references.hpp"

namespace shortpulse::harness {

/// What a reference folder holds for one study that has since been corrected. The folder's known
/// differences were written for those values, so the program's own are used for all three.
struct Superseded {
  std::set<std::string> stored{};  ///< the names of rows that reference/superseded.csv lists
  std::set<std::string> errata{};  ///< that correct them
  Names misprints{};               ///< printed values that the folder takes as they stand

  /// What cannot be read counts as not superseded, and is left for the verdicts to report.
  Superseded(const Study& study, const fs::path& reference);

  [[nodiscard]] bool any() const { return !stored.empty() || !misprints.empty(); }
  /// A sentence for each kind of wrong value.
  [[nodiscard]] Names notes() const;
};

}  // namespace shortpulse::harness
