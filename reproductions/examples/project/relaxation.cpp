// relaxation.cpp
// Classical Runge-Kutta, whose increment d is scaled by the gamma with H1(u + gamma d) = H1(u).
#include <cmath>
#include <shortpulse/integrator.hpp>

namespace {

using namespace shortpulse;

double relaxed_rk4(const Ode& ode, Vector& u, double s, double ds) {
  const Vector k1 = ode.rate(s, u);
  const Vector k2 = ode.rate(s + ds / 2, u + ds / 2 * k1);
  const Vector k3 = ode.rate(s + ds / 2, u + ds / 2 * k2);
  const Vector k4 = ode.rate(s + ds, u + ds * k3);
  const Vector d = ds / 6 * (k1 + 2 * k2 + 2 * k3 + k4);

  // H1 is quadratic, so three of its values give its change as a gamma + b gamma^2.
  const auto h1 = [&](const Vector& at) { return ode.invariant("H1", s, at); };
  const double forth = h1(u + d) - h1(u);
  const double back = h1(u - d) - h1(u);
  const bool is_round_off = std::abs(back + forth) <= 1e-10 * std::abs(h1(u));
  const double gamma = is_round_off ? 1 : (back - forth) / (back + forth);

  u = u + gamma * d;
  return gamma * ds;  // time is scaled too, which keeps the order
}

const bool added = add_integrator({.name = "relaxed-rk4", .order = 4, .keeps = "H1"}, relaxed_rk4);

}  // namespace
