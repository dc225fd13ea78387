// h0_rusanov.cpp
// The scheme h0 with q's flux from upwind, and with a flux for gamma that damps the jumps of r in
// proportion to the wave's height there: {gamma} - alpha max(|q^-|, |q^+|) [r].
#include <shortpulse/plain.hpp>

namespace {

using namespace shortpulse::plain;

Rates h0_rusanov(const Space& space, const State& now) {
  const Function q = space.solve_derivative(now.omega, {.plus = 1}, now.boundary);
  const Function gamma = space.project(now.c * now.c / 2 * now.pair(q, q));
  const auto [left, right] = space.traces(q);
  const Function height = sqrt(max(abs(now.pair(left, left)), abs(now.pair(right, right))));
  const Function flux =
      space.traces(gamma).mean() - now.parameter("alpha") * height * space.traces(now.r).jump();
  return {.q = q,
          .r_s = -space.derivative(gamma, flux),
          .omega_s = space.project(now.r * q),
          .gamma_flux = flux};
}

const bool added = add_scheme({.name = "h0-rusanov", .parameters = {{"alpha", 0.1}}}, {h0_rusanov});

}  // namespace
