// Section 2.2.3, with the central flux. It keeps H1 too, and made the H1 rows of the tables.
// For all test functions phi, in each cell:
//
//   (omega, phi)   = <{q}, phi> - (q, phi_y)
//   (r_s, phi)     = -c^2 (<q, omega>, phi)
//   (omega_s, phi) = (r q, phi)
#include "plain/schemes.hpp"

namespace shortpulse::detail::paper {

Rates h1_central(const Space& space, const State& now) {
  const Function q = space.solve_derivative(now.omega, {.minus = 0.5, .plus = 0.5}, now.boundary);
  return {.q = q,
          .r_s = -now.c * now.c * space.project(now.pair(q, now.omega)),
          .omega_s = space.project(now.r * q)};
}

}  // namespace shortpulse::detail::paper
