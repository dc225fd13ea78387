// Section 2.2.2, with its modified fluxes. H0 can only fall if alpha = 0.
// For all test functions phi, in each cell:
//
//   (omega, phi)   = <{q} + mu [q], phi> - (q, phi_y)
//   (gamma, phi)   = (c^2 <q, q> / 2, phi)
//   (r_s, phi)     = (gamma, phi_y) - <{gamma} - alpha [r] - beta [gamma], phi>
//   (omega_s, phi) = (r q, phi)
#include "plain/schemes.hpp"

namespace shortpulse::detail::paper {

Rates h0_dissipative(const Space& space, const State& now) {
  const double mu = now.parameter("mu");
  const Function q =
      space.solve_derivative(now.omega, {.minus = 0.5 - mu, .plus = 0.5 + mu}, now.boundary);
  const Function gamma = space.project(now.c * now.c / 2 * now.pair(q, q));
  const Traces traces = space.traces(gamma);
  const Function flux = traces.mean() - now.parameter("alpha") * space.traces(now.r).jump() -
                        now.parameter("beta") * traces.jump();
  return {.q = q,
          .r_s = -space.derivative(gamma, flux),
          .omega_s = space.project(now.r * q),
          .gamma_flux = flux};
}

// The penalty on the jumps of r is stiff.
double h0_dissipative_step(const Space& space, const State& now) {
  const int k = space.degree();
  return 2.5 * space.mesh().narrowest() / (2 * (k + 1) * (k + 2) * now.parameter("alpha"));
}

}  // namespace shortpulse::detail::paper
