// Methods with faults that only a manufactured solution, or a study in time, can show.
#include <shortpulse/integrator.hpp>
#include <shortpulse/plain.hpp>

namespace {

using namespace shortpulse;
using namespace shortpulse::plain;

/// It is h1 wherever rho^2 + u_y^2 = 1.
Rates constrained(const Space& space, const State& now) {
  const Function q = space.solve_derivative(now.omega, {.plus = 1}, now.boundary);
  const Function one = now.r * now.r + now.pair(now.omega, now.omega);
  return {.q = q, .r_s = -now.pair(q, now.omega), .omega_s = now.r * q * one};
}

void midpoint(const Ode& ode, Vector& u, double s, double ds) {
  u = u + ds * ode.rate(s + ds / 2, u + ds / 2 * ode.rate(s, u));
}

const bool added = add_scheme({.name = "constrained"}, {constrained}) &&
                   add_integrator({.name = "midpoint", .order = 2}, midpoint) &&
                   add_integrator({.name = "boastful", .order = 3}, midpoint) &&
                   add_integrator({.name = "unrelaxed", .order = 2, .keeps = "H1"}, midpoint) &&
                   add_integrator({.name = "timeless", .order = 2},
                                  [](const Ode& ode, Vector& u, double s, double ds) {
                                    u = u + ds * ode.rate(s, u + ds / 2 * ode.rate(s, u));
                                  });

}  // namespace
