// What a run reports about itself.
#pragma once

#include <cstdint>
#include <vector>

namespace shortpulse {

struct Invariant {
  double initial = 0;
  double value = 0;
  double outflow = 0;  ///< what the scheme's own boundary flux has carried out of the domain

  [[nodiscard]] double change() const { return value - initial; }
  [[nodiscard]] double drift() const { return change() + outflow; }
};

struct Statistics {
  std::uint64_t steps = 0;
  std::uint64_t rejected_steps = 0;
  std::uint64_t rhs_evaluations = 0;    ///< 0 under collocation, which counts tiles and sweeps
  std::uint64_t missed_interfaces = 0;  ///< where sg-h2's flux had no solution, over all stages
  std::uint64_t tiles = 0;              ///< solves of one cell over one step
  std::uint64_t sweeps = 0;             ///< iterations, over all tiles
};

/// All that a simulation of the same problem and method needs to go on bit for bit.
struct SavedState {
  Statistics statistics{};
  std::vector<double> numbers{};  ///< opaque
};

}  // namespace shortpulse
