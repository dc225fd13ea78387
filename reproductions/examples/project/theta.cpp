// The scheme of this paper: q's flux is theta q^+ + (1 - theta) q^-.
#include <shortpulse/plain.hpp>

namespace {

using namespace shortpulse::plain;

Rates rates(const Space& space, const State& now) {
  const double theta = now.parameter("theta");
  const Function q = space.solve_derivative(now.omega, {1 - theta, theta}, now.boundary);
  return {.q = q, .r_s = -now.c * now.c * now.pair(q, now.omega), .omega_s = now.r * q};
}

// Its order is k + 1 unless another is declared.
const bool added =
    add_scheme({.name = "theta", .keeps = "H1", .parameters = {{"theta", 0.75}}}, {rates});

}  // namespace
