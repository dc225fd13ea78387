// h0_nonlinear.cpp
// The scheme h0 with a nonlinear flux for gamma, which damps the jumps of r twice as hard where the
// wave is tall: {gamma} - alpha (1 + min(1, max(|q^-|, |q^+|))) [r].
#include <shortpulse/plain.hpp>

namespace {

using namespace shortpulse::plain;

Rates rates(const Space& space, const State& now) {
  const Function q = space.solve_derivative(now.omega, {.plus = 1}, now.boundary);
  const Function gamma = space.project(now.c * now.c / 2 * now.pair(q, q));
  const auto [left, right] = space.traces(q);
  const Function height = sqrt(max(abs(now.pair(left, left)), abs(now.pair(right, right))));
  const Function damping = now.parameter("alpha") * (1 + min(1, height));
  const Function flux = space.traces(gamma).mean() - damping * space.traces(now.r).jump();
  return {.q = q,
          .r_s = -space.derivative(gamma, flux),
          .omega_s = space.project(now.r * q),
          .gamma_flux = flux};
}

// The damping is stiff, so the step must shrink with the cells.
double stable_step(const Space& space, const State& now) {
  const int k = space.degree();
  return space.mesh().narrowest() / (2 * (k + 1) * (k + 2) * now.parameter("alpha"));
}

const bool added =
    add_scheme({.name = "h0-nonlinear", .parameters = {{"alpha", 0.05}}}, {rates, stable_step});

}  // namespace
