// Section 2.2.1, the scheme that keeps E0, on a periodic mesh in x. With f = u^3 / 6 and its
// integral F, for all test functions phi, in each cell:
//
//   (w, phi)   = <[F] / [u], phi> - (f, phi_x)
//   (v, phi)   = <{u}, phi> - (u, phi_x)
//   (v_t, phi) = (u, phi) + <{w}, phi> - (w, phi_x)
//
// With D for the central derivative, the last two say that D (u_t - w) = u. That leaves open the
// part of u_t in the kernel of D, and u must keep out of that kernel.
#include <algorithm>

#include "plain/schemes.hpp"

namespace shortpulse::detail::paper {

Rates e0(const Space& space, const State& now) {
  const Function& u = now.u;
  const auto [a, b] = space.traces(u);
  const Function w = space.derivative(u * u * u / 6, (a + b) * (a * a + b * b) / 24);
  const Function integral = space.solve_derivative(u, {.minus = 0.5, .plus = 0.5}, {});
  return {.u_t = space.without_kernel(w + integral)};
}

// The fastest rates are those of advection at the speed u^2 / 2, and of the longest wave.
double e0_step(const Space& space, const State& now) {
  const Mesh& mesh = space.mesh();
  const auto bounds = space.bounds(now.u);
  double advection = 0;
  for (std::size_t j = 0; j < mesh.cells(); ++j)
    advection = std::max(advection, bounds[j] * bounds[j] / 2 / mesh.width(j));
  const int k = space.degree();
  return 2.5 / ((k + 1) * (k + 2) * advection + mesh.length() / 6);
}

}  // namespace shortpulse::detail::paper
