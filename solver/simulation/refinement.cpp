// Refinement to a stated accuracy. Each run has twice the cells and a tenth of the tolerance of the
// one before, so their distance bounds the finer run's error at any order from 1 upwards.
#include <cmath>
#include <shortpulse/accuracy.hpp>
#include <shortpulse/simulation.hpp>

#include "core/algebra.hpp"
#include "core/legendre.hpp"
#include "core/require.hpp"

namespace shortpulse {

using namespace detail;

namespace {

constexpr std::size_t first_cells = 16;
constexpr std::size_t initial_samples = 8191;
constexpr double finest_tolerance = 1e-15;
constexpr double steepest_slope = 20;
constexpr double round_off_in_x = 7e-15;  // x is a sum over all cells from the right end

double field_distance(const Equation& equation, Components a, const Components& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] -= b[i];
  return equation.largest_modulus(a);
}

/// Two coarse meshes could both miss a narrow pulse and agree; this dense look would not. It
/// measures the error's variation, because an offset comes from the boundary and not the mesh.
double initial_error(const Problem& problem, const Snapshot& start, std::vector<double> places) {
  const Mesh dense = Mesh::uniform(problem.mesh.left(), problem.mesh.right(), initial_samples);
  for (std::size_t i = 0; i < initial_samples; ++i) places.push_back(dense.point(i, 0));
  Components low{};
  Components high{};
  for (std::size_t i = 0; i < places.size(); ++i) {
    const double y = places[i];
    const Components given = problem.initial(y).q;
    const Components held = start.at(y).q;
    for (std::size_t a = 0; a < max_components; ++a) {
      const double error = held[a] - given[a];
      low[a] = i == 0 ? error : std::min(low[a], error);
      high[a] = i == 0 ? error : std::max(high[a], error);
    }
  }
  return field_distance(problem.equation, high, low) / 2;
}

Resolution resolve_by_marching(const Problem& problem, Method method,
                               const AccuracyRequest& request, const StepObserver& observer) {
  method.fixed_mesh = false;
  method.tolerance = tolerance_for(request.accuracy);
  while (true) {
    Simulation coarse(problem, method);
    method.tolerance = tighter(method.tolerance);
    Simulation fine(problem, method);
    double estimate = 0;
    for (const double time : request.times) {
      coarse.advance_to(time, observer);
      fine.advance_to(time, observer);
      estimate = std::max(estimate, distance(coarse.snapshot(), fine.snapshot(), request.probes));
    }
    if (estimate <= request.accuracy || tighter(method.tolerance) == method.tolerance) {
      return {problem.mesh.cells(), method, estimate};
    }
  }
}

}  // namespace

double distance(const Snapshot& coarse, const Snapshot& fine, const std::vector<double>& probes) {
  double most = 0;
  const double anchor = fine.x(fine.mesh().right());
  for (std::size_t cell = 0; cell < fine.mesh().cells(); ++cell) {
    for (const Node& node : gauss_rule(fine.x.degree() + 2)) {
      const Point a = coarse.at(fine.mesh().point(cell, node.xi));
      const Point b = fine.at(cell, node.xi);
      const double slope = field_distance(fine.equation, b.q_y, {}) / (std::abs(b.rho) + 1e-300);
      const double shift = std::abs(a.x - b.x);
      const double sure_shift =
          std::max(shift - round_off_in_x * (std::abs(b.x) + std::abs(b.x - anchor)), 0.0);
      most = std::max(most, field_distance(fine.equation, a.q, b.q) + shift +
                                (std::clamp(slope, 1.0, steepest_slope) - 1) * sure_shift);
    }
  }
  for (const double probe : probes) {
    const auto a = coarse.branches(probe);
    const auto b = fine.branches(probe);
    for (std::size_t i = 0; a.size() == b.size() && i < a.size(); ++i) {
      most = std::max(most, field_distance(fine.equation, a[i].q, b[i].q));
    }
  }
  return most;
}

Resolution resolve(const std::function<Problem(std::size_t)>& problem, Method method,
                   const AccuracyRequest& request, const StepObserver& observer) {
  require(request.accuracy > 0 && std::isfinite(request.accuracy), "the accuracy must be positive");
  require(problem && !request.times.empty(), "refining needs a problem and at least one time");
  method.integrator = Integrator::adaptive;
  if (!method.scheme.empty() && scheme(method.scheme).marches) {
    return resolve_by_marching(problem(initial_samples), method, request, observer);
  }
  method.degree = request.accuracy < 1e-7 ? 8 : 6;
  const auto tolerance = [&](double factor) {
    return std::clamp(request.accuracy * factor, finest_tolerance, 1e-5 * factor);
  };
  method.tolerance = tolerance(1e-2);

  Resolution best{.error_estimate = HUGE_VAL};
  int stalled = 0;
  for (std::size_t cells = first_cells;; cells *= 2) {
    const Problem finer = problem(2 * cells);
    Simulation coarse(problem(cells), method);
    method.tolerance = std::max(method.tolerance / 10, finest_tolerance);
    Simulation fine(finer, method);
    const bool last_try = 4 * cells > request.max_cells;
    double estimate = initial_error(finer, fine.snapshot(), request.landmarks);
    if (estimate > std::clamp(request.accuracy, 1e-4, 1e-2) && !last_try) {
      method.tolerance = tolerance(1e-2);
      continue;  // not worth running yet
    }
    for (const double time : request.times) {
      coarse.advance_to(time, observer);
      fine.advance_to(time, observer);
      estimate = std::max(estimate, distance(coarse.snapshot(), fine.snapshot(), request.probes));
    }
    // Large estimates may stall for a while before the mesh begins to resolve the solution.
    stalled = estimate > best.error_estimate / 2 && estimate < 1e-4 ? stalled + 1 : 0;
    if (estimate < best.error_estimate) best = {2 * cells, method, estimate};
    best.out_of_cells = last_try && stalled < 2 && best.error_estimate > request.accuracy;
    if (estimate <= request.accuracy || stalled == 2 || last_try) return best;
  }
}

}  // namespace shortpulse
