// h1_theta.cpp
// The scheme h1 with the flux theta q^+ + (1 - theta) q^-. For all test functions phi, in each
// cell:
//
//   (omega, phi)   = <theta q^+ + (1 - theta) q^-, phi> - (q, phi_y)
//   (r_s, phi)     = -c^2 (<q, omega>, phi)
//   (omega_s, phi) = (r q, phi)
#include <shortpulse/plain.hpp>

namespace {

using namespace shortpulse::plain;

constexpr double theta = 0.75;

Rates h1_theta(const Space& space, const State& now) {
  const LinearFlux flux{.minus = 1 - theta, .plus = theta};
  const Function q = space.solve_derivative(now.omega, flux, now.boundary);
  return {.q = q,
          .r_s = -now.c * now.c * space.project(now.pair(q, now.omega)),
          .omega_s = space.project(now.r * q)};
}

// An order is k plus the first number for even k, and plus the second for odd k.
const bool added = add_scheme({.name = "h1-theta",
                               .keeps = "H1",
                               .field_order = {1, 1},
                               .rho_order = {1, 1},
                               .periodic = true},
                              {h1_theta});

}  // namespace
