// Section 2.2.2, the scheme that keeps H0. For all test functions phi, in each cell:
//
//   (omega, phi)   = <{q}, phi> - (q, phi_y)
//   (gamma, phi)   = (c^2 <q, q> / 2, phi)
//   (r_s, phi)     = (gamma, phi_y) - <{gamma}, phi>
//   (omega_s, phi) = (r q, phi)
//
// Table 8 was made with the quotient flux in place of {gamma}, and that does not keep H0. With the
// traces a and b of q, it is [c^2 q^3 / 6] / [q] = c^2 (<a, a> + <a, b> + <b, b>) / 6.
#include "plain/schemes.hpp"

namespace shortpulse::detail::paper {

Rates h0(const Space& space, const State& now) {
  const Function q = space.solve_derivative(now.omega, {.minus = 0.5, .plus = 0.5}, now.boundary);
  const Function gamma = space.project(now.c * now.c / 2 * now.pair(q, q));
  Function flux = space.traces(gamma).mean();
  if (now.flux.gamma == GammaFlux::quotient) {
    const auto [a, b] = space.traces(q);
    flux = now.c * now.c / 6 * (now.pair(a, a) + now.pair(a, b) + now.pair(b, b));
  }
  return {.q = q,
          .r_s = -space.derivative(gamma, flux),
          .omega_s = space.project(now.r * q),
          .gamma_flux = flux};
}

}  // namespace shortpulse::detail::paper
