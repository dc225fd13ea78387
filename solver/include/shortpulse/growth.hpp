// Tells a run that has blown up from a wave that has really grown, as a chirped pulse does, or one
// that enters the domain. A run that has doubled in size is compared with one that cannot blow up:
// the adaptive integrator, on a scheme that keeps a norm of its unknowns. It is not part of
// shortpulse.hpp, since `solve` does this itself.
#pragma once

#include <array>
#include <optional>
#include <shortpulse/simulation.hpp>

namespace shortpulse {

class GrowthCheck {
 public:
  /// `start` is a run of the problem that has not yet taken a step.
  GrowthCheck(Problem problem, Simulation& start);

  /// `now` is the run's snapshot. Throws Breakdown if the run has blown up.
  void require_bounded(Simulation& run, const Snapshot& now, const StepObserver& observer);

 private:
  /// The peaks of the fields and of rho, the fields' norm, and the root of H2. Each of the last two
  /// includes what has flowed out in its own units.
  using Sizes = std::array<double, 4>;

  static Sizes sizes_of(Simulation& run, const Snapshot& now);
  [[nodiscard]] double growth_to(const Sizes& sizes) const;
  void follow_stable_run(const Method& method, double time, const StepObserver& observer);

  Problem problem_;
  Sizes largest_;  ///< at the start, or in the stable run since
  std::optional<Simulation> stable_;
};

}  // namespace shortpulse
