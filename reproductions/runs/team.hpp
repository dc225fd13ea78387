// A run, with the companions against which it is checked as it goes. Under collocation with an
// accuracy there is a looser run; and, where the data are in doubt, one of a pulse that is smaller
// by that doubt, which shows how far the equation amplifies it. Any other run is alone.
#pragma once

#include <shortpulse/simulation.hpp>

#include "cases/case.hpp"

namespace shortpulse::harness {

/// The largest distances so far from each companion.
struct Distances {
  double numerical = 0;
  double data = 0;
};

class Team {
 public:
  /// `tolerance` is that of the looser run, if the case has one.
  Team(const Case& solved, double tolerance);

  Simulation& main() { return runs_.front(); }
  [[nodiscard]] bool is_checked() const { return runs_.size() > 1; }

  /// Steps all runs towards `target`, on the cores that are free, for about `seconds` at most.
  /// Their steps do not depend on that. Returns whether all have arrived.
  /// Only the main run's Breakdown is thrown.
  bool advance(double target, double seconds, const std::function<void()>& after_main_step);
  /// Takes the main run's snapshot at a time where all have arrived into account.
  void compare(const Snapshot& now, Distances& distances);
  /// How far the main run's fold time may be out; or, if it has none, when a companion folds.
  [[nodiscard]] std::optional<double> fold_error() const;
  [[nodiscard]] std::optional<double> grazing_time() const;

  [[nodiscard]] std::vector<SavedState> save_companions() const;
  void restore_companions(const std::vector<SavedState>& saved);

 private:
  const Case& case_;
  std::vector<Simulation> runs_;
  std::vector<char> broken_;
};

/// The numerical error to aim for: the accuracy, less the data's share of it; but no less than
/// their flaws, and never so much that a weak pulse would count as nothing.
double aim_of(const Case& asked);

/// The tolerance with which to start again, given the distances at `time` under the present one.
/// There is none if the distance is within the aim, or if tightening has stopped helping.
std::optional<double> next_tolerance(const Case& asked, double tolerance,
                                     const Distances& distances, double time, int attempts);

}  // namespace shortpulse::harness
