// The one general test of a claim: some numbers, or their ratios or differences, lie within bounds.
// docs/claims.md describes its keys.
#pragma once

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
