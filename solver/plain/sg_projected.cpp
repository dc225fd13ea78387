// Section 2.3.2, with z cut to degree k. The text lacks it, but it made columns of Tables 6 and 7.
// For all test functions phi, in each cell:
//
//   (z, phi)       = (z(y_R) - the integral of omega from y to y_R, phi)
//   (omega_s, phi) = (sin(c z) / c, phi)
#include "plain/schemes.hpp"

namespace shortpulse::detail::paper {

Rates sg_projected(const Space& space, const State& now) {
  const Function z = space.project(space.integrate(now.omega, now.boundary));
  return {.q = z, .omega_s = space.project(sin(now.c * z)) / now.c};
}

}  // namespace shortpulse::detail::paper
