// The one general test of a claim: some numbers, or their ratios or differences, lie within bounds.
//
//   value              a number, as "STUDY: NAME"; one that is missing or not finite fails the run
//   over, minus        another number, which divides it or is taken from it
//   for                lists whose values fill the braces, in every combination; or several tables
//   at_least, at_most  the bounds, which may be formulas in those values; or `about` with `within`
//   partly_from        the share of the combinations from which the check holds in part
//
// A claim has checks under `check`, under `check_as_run` if they differ there, and under `control`.
// It may list its `errata`. Its `role` places it in the report's opening. A NAME is that of any
// stored value, or one of these:
//
//   errors          "h1 P2 N40 u l2", in the true norm as described and in the paper's as run; and
//                   that with "order"
//   orders          "LABEL h1 P2 u linf order"; with `lemmas`, "LABEL h1 P2 N40 lemma 2.4" and 2.6,
//                   each the lemma's left side over its right
//   changes, drift  "h1 P2 N160 H0 initial"; "LABEL H0 largest rise", from one look to the next
//   profiles        "h1 error over peak"; and after "LABEL u at t = 4": highest, lowest, size (the
//                   root mean square), centre, crest 1 to 4, least rho, largest slope of x, loops
//   substitution    a residual or the result of a short run, as suite/substitution/ defines them
//   printed         "table4 h1 P2 N40 u l2"; and that with "order", or with "implied order" for the
//                   one that the printed errors give
#pragma once

#include <cstdint>
#include <set>

#include "suite/studies/study.hpp"

namespace shortpulse::harness {

enum class Outcome : std::uint8_t { holds, partly, fails, open };
const Names& outcome_names();
inline const std::string& name_of(Outcome outcome) {
  return outcome_names().at(static_cast<std::size_t>(outcome));
}
Outcome read_outcome(const Value& given);

/// The numbers of each study, by its ID and then by their names.
using Evidence = std::map<std::string, std::map<std::string, double>>;
/// The paper's own numbers, and those of suite/substitution/, stand under these IDs.
inline constexpr const char* printed_id = "printed";
inline constexpr const char* substitution_id = "substitution";

struct Checked {
  Outcome outcome = Outcome::open;
  std::string words{};              ///< what was found
  std::set<std::string> studies{};  ///< from which the numbers came
};

class Check {
 public:
  struct Number {
    std::string study, name;
  };

  /// With `as_run`, each of the studies' numbers is taken as run. Throws InputError.
  Check(const Value& given, bool as_run);

  [[nodiscard]] std::vector<Number> numbers() const;
  [[nodiscard]] std::set<std::string> studies() const;
  /// Throws Failure if one of its numbers is missing, or is not finite.
  [[nodiscard]] Checked apply(const Evidence& evidence) const;

 private:
  struct Comparison {
    Number value;
    std::optional<Number> other;  ///< that divides it, or is taken from it
    double least = -HUGE_VAL;
    double most = HUGE_VAL;
  };

  void add_comparison(const Value& bindings, bool as_run);

  Value given_;
  std::vector<Comparison> comparisons_;
};

}  // namespace shortpulse::harness
