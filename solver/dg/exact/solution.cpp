// What can be made from any exact solution.
#include <cmath>
#include <shortpulse/exact.hpp>

#include "dg/core/require.hpp"

namespace shortpulse {

using detail::require;

namespace {

/// Newton's iteration for x(y, s) = x, kept inside the bracket that it has found so far.
Point point_at_x(const Solution& solution, double x, double s) {
  double y = solution.period_x > 0 ? x * solution.period_y / solution.period_x : x;
  double low = -HUGE_VAL;
  double high = HUGE_VAL;
  Point point;
  for (int iteration = 0; iteration < 200; ++iteration) {
    point = solution.at(y, s);
    require(point.rho > 0, "the solution is multivalued near x = ", point.x,
            ", so it needs a hodograph scheme");
    (point.x < x ? low : high) = y;
    const double step = (x - point.x) / point.rho;
    if (std::abs(step) < 1e-9) {  // what a first-order correction leaves is below round-off
      for (std::size_t a = 0; a < max_components; ++a) point.q[a] += step * point.q_y[a];
      break;
    }
    y = y + step > low && y + step < high ? y + step : (low + high) / 2;
  }
  return point;
}

}  // namespace

Solution in_x(const Solution& solution) {
  require(!solution.source, "a manufactured solution is for the CD or the sine-Gordon route");
  const auto at = [solution](double x, double t) {
    const Point found = point_at_x(solution, x, t);
    Point point{.x = x, .q = found.q};
    for (std::size_t a = 0; a < max_components; ++a) point.q_y[a] = found.q_y[a] / found.rho;
    return point;
  };
  return {solution.equation, at, solution.period_x, solution.period_x};
}

Problem open_problem(const Solution& solution, const Mesh& mesh) {
  Problem problem = periodic_problem(solution, mesh);
  problem.periodic = false;
  problem.right = [at = solution.at, y = mesh.right()](double s) { return at(y, s); };
  problem.left = [at = solution.at, y = mesh.left()](double s) { return at(y, s); };
  return problem;
}

Problem periodic_problem(const Solution& solution, const Mesh& mesh) {
  require(solution.at != nullptr, "the solution's function is empty");
  return {.equation = solution.equation,
          .mesh = mesh,
          .initial = [at = solution.at](double y) { return at(y, 0); },
          .periodic = true,
          .source = solution.source};
}

}  // namespace shortpulse
