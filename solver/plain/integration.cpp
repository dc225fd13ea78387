// Section 2.2.4, the integration scheme, which keeps H1. q is continuous, and of degree k + 1.
// For all test functions phi, in each cell:
//
//   q(y)           = q(y_R) - the integral of omega from y to y_R
//   (r_s, phi)     = -c^2 (<q, omega>, phi)
//   (omega_s, phi) = (r q, phi)
#include "plain/schemes.hpp"

namespace shortpulse::detail::paper {

Rates integration(const Space& space, const State& now) {
  const Function q = space.integrate(now.omega, now.boundary);
  return {.q = q,
          .r_s = -now.c * now.c * space.project(now.pair(q, now.omega)),
          .omega_s = space.project(now.r * q)};
}

}  // namespace shortpulse::detail::paper
