// One case on a sequence of steps, held to the order that its integrator or its study declares.
#pragma once

#include "suite/studies/conservation.hpp"

namespace shortpulse::harness {

struct SteppedRun {
  Case solved{};  ///< whose step divides its end
  Statistics statistics{};
  Measurement error{};  ///< in time alone: the L2 distance of the fields from the converged ones
};

struct StepRefinement {
  std::vector<SteppedRun> runs{};  ///< from the longest step to the shortest
  OrderFinding order{};

  /// From the run before; there is none for the first, or at round-off.
  [[nodiscard]] std::optional<double> order_at(std::size_t run) const;
};

/// Checks the member's `steps`, and gives its case the shortest of them. Throws InputError.
void use_shortest_step(Member& member, std::size_t index);
void check_step_refinement(const Member& member);
/// As "h1 ssp-rk3".
std::string stepping_name(const Member& member);

StepRefinement refine_steps(const Member& member);
void expect_order_in_time(Study& study, const Member& member, const StepRefinement& refined);

}  // namespace shortpulse::harness
