// The runs of a checked solve. Under collocation, the run that is kept goes side by side with a
// looser one, whose distance from it estimates the error. Where the data have flaws, a third run,
// of a pulse that is smaller by as much, shows how far the equation amplifies them. The paper's
// schemes run alone.
#pragma once

#include <cstdint>
#include <shortpulse/growth.hpp>

#include "pulse/solve/request.hpp"

namespace shortpulse::detail {

class Runs {
 public:
  enum Role : std::uint8_t { kept, looser, perturbed };

  /// From the plan's saved runs, if it has any.
  Runs(const Posed& posed, const SolveState& plan);

  [[nodiscard]] bool has(Role role) const { return role < all.size(); }
  Simulation& operator[](Role role) { return *all[role]; }
  /// Steps all runs on the cores that are free, until the observers are due. Returns whether all
  /// have arrived. Their steps do not depend on when they pause.
  bool step_towards(double target, const SolveObservers& observers);
  /// From the kept run's snapshot. It is huge for a run that has broken down.
  double distance_of(Role role, const Snapshot& now, const std::vector<double>& probes);

  std::vector<std::optional<Simulation>> all;
  std::vector<char> broken;           ///< only the kept run's Breakdown is thrown
  std::optional<GrowthCheck> growth;  ///< for a run that no accuracy checks
  int c = 1;                          ///< the equation's
  double bulk = 0;                    ///< the integral of |r| |q|^2 at the start of a pulse
  double unheld = 0;                  ///< how far the cells that were given are from holding it

 private:
  void look_at_start(const Posed& posed, const Snapshot& start);
};

/// What a solve says of its answer at any time; and at its end, with the fold and the estimate.
SolveResult result_so_far(const Posed& posed, Runs& runs);
SolveResult final_result(const Posed& posed, const SolveState& state, Runs& runs,
                         const SolveObservers& observers);

}  // namespace shortpulse::detail
