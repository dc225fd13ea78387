// Section 2.3.1, the DG scheme for the sine-Gordon equation.
// For all test functions phi, in each cell:
//
//   (omega, phi)   = <z^+, phi> - (z, phi_y)
//   (omega_s, phi) = (sin(c z) / c, phi)
#include "plain/schemes.hpp"

namespace shortpulse::detail::paper {

Rates sg(const Space& space, const State& now) {
  const Function z = space.solve_derivative(now.omega, {.minus = 0, .plus = 1}, now.boundary);
  return {.q = z, .omega_s = space.project(sin(now.c * z)) / now.c};
}

}  // namespace shortpulse::detail::paper
