// What both reports open with.
#pragma once

#include "suite/report/report.hpp"

namespace shortpulse::harness {

struct Opening {
  struct Group {
    std::string heading;
    Outcome outcome;
    std::vector<const Claim*> claims{};
  };

  /// One of the paper's tables or figures, and how well it is reproduced.
  struct Item {
    std::string id, name, words;
    Outcome outcome;
  };

  std::vector<Item> items{};
  Names sentences{};            ///< on the claims as a whole, and the printed cells
  std::vector<Group> faults{};  ///< every claim that does not hold, the worst first; none is empty
  std::string proved{};         ///< a sentence on the theorems
  std::vector<Group> sound{};   ///< the theorems and conclusions that hold
  std::string checks{};         ///< whether this run found all as it is recorded
  bool passes = false;
};

Opening answer_of(const Report& report);
/// How the run differs from the usual one, if it does.
Names variant_in_words(const Report& report);

std::vector<PaperCell> printed_cells_of(std::span<const Judged> studies);
/// How many of the study's cells have an entry in the known differences.
std::size_t known_differences_of(const Judged& judged);
/// All that failed, whatever the verdict.
Names failures_of(const Judged& judged);
/// The misprints that are counted as they were meant, as a sentence; or nothing.
std::string misprints_in_words(const std::vector<Judged>& studies);

}  // namespace shortpulse::harness
