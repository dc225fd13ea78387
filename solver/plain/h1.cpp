// Section 2.2.3, the scheme that keeps H1. For all test functions phi, in each cell:
//
//   (omega, phi)   = <q^+, phi> - (q, phi_y)
//   (r_s, phi)     = -c^2 (<q, omega>, phi)
//   (omega_s, phi) = (r q, phi)
#include "plain/schemes.hpp"

namespace shortpulse::detail::paper {

Rates h1(const Space& space, const State& now) {
  const Function q = space.solve_derivative(now.omega, {.minus = 0, .plus = 1}, now.boundary);
  return {.q = q,
          .r_s = -now.c * now.c * space.project(now.pair(q, now.omega)),
          .omega_s = space.project(now.r * q)};
}

}  // namespace shortpulse::detail::paper
