// The flux of sg-h2: ([z eta] + [cos z]) / [eta], with eta = P(sin z).
//
// The weak form makes the flux equal to U, the antiderivative of omega, so the condition is that
// G = (z - U) eta + cos z - cos U is the same on both sides of each interface. From the left, that
// is one scalar equation for each cell's top mode. It is sequential, so only its sines are
// vectorised.
#pragma once

#include "dg/kernels/kernels.hpp"

namespace shortpulse::detail {

struct H2Closure {
  double right_excess = 0;  ///< G at the right end
  std::size_t misses = 0;   ///< interfaces with no solution, which took the nearest miss
};

/// Fills `jumps`, as Recovery defines them.
H2Closure solve_h2_flux(const Kernels& kernels, const Recovery& z, std::size_t modes,
                        std::span<const Node> rule, double* jumps);

}  // namespace shortpulse::detail
