// A scheme for each route, whose waves fade as they should not. Every kind of study can see that.
#include <cmath>
#include <shortpulse/plain.hpp>

namespace {

using namespace shortpulse;
using namespace shortpulse::plain;

constexpr double leak = 0.5;

Rates leaky_cd(const Space& space, const State& now) {
  const Function q = space.solve_derivative(now.omega, {.plus = 1}, now.boundary);
  return {.q = q,
          .r_s = -now.c * now.c * now.pair(q, now.omega),
          .omega_s = now.r * q - leak * now.omega};
}

Rates leaky_sg(const Space& space, const State& now) {
  const Function z = space.integrate(now.omega, now.boundary);
  const Function sine = z.map([c = now.c](double angle) { return std::sin(c * angle) / c; });
  return {.q = z, .omega_s = sine - leak * now.omega};
}

Rates leaky_direct(const Space& /*space*/, const State& now) { return {.u_t = -leak * now.u}; }

const bool added =
    add_scheme({.name = "leaky-cd", .keeps = "H1", .periodic = true}, {leaky_cd}) &&
    add_scheme({.name = "leaky-sg", .route = Route::sine_gordon, .keeps = "H2"}, {leaky_sg}) &&
    add_scheme({.name = "leaky-direct", .route = Route::direct, .keeps = "E0"}, {leaky_direct});

}  // namespace
