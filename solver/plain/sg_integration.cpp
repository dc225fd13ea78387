// Section 2.3.2, the integration scheme for the sine-Gordon equation, which keeps H2. z is
// continuous, and of degree k + 1. For all test functions phi, in each cell:
//
//   z(y)           = z(y_R) - the integral of omega from y to y_R
//   (omega_s, phi) = (sin(c z) / c, phi)
#include "plain/schemes.hpp"

namespace shortpulse::detail::paper {

Rates sg_integration(const Space& space, const State& now) {
  const Function z = space.integrate(now.omega, now.boundary);
  return {.q = z, .omega_s = space.project(sin(now.c * z)) / now.c};
}

}  // namespace shortpulse::detail::paper
