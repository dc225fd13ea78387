// Section 2.2.4, the second integration scheme of its remark. q is continuous, and of degree k + 1.
// For all test functions phi, in each cell:
//
//   q(y)           = q(y_R) - the integral of omega from y to y_R
//   (gamma, phi)   = (c^2 <q, q> / 2, phi)
//   (r_s, phi)     = (gamma, phi_y) - <{gamma}, phi>
//   (omega_s, phi) = (r q, phi)
#include "plain/schemes.hpp"

namespace shortpulse::detail::paper {

Rates h0_integration(const Space& space, const State& now) {
  const Function q = space.integrate(now.omega, now.boundary);
  const Function gamma = space.project(now.c * now.c / 2 * now.pair(q, q));
  const Function flux = space.traces(gamma).mean();
  return {.q = q,
          .r_s = -space.derivative(gamma, flux),
          .omega_s = space.project(now.r * q),
          .gamma_flux = flux};
}

}  // namespace shortpulse::detail::paper
