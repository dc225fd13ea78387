// Refinement to a stated accuracy. Each run has twice the cells and a tenth of the tolerance of the
// one before, so their distance bounds the finer run's error at any order from 1 upwards.
#include "pulse/solve/refinement.hpp"

#include <cmath>
#include <shortpulse/norms.hpp>

#include "pulse/solve/error_budget.hpp"

namespace shortpulse::detail {
namespace {

constexpr std::size_t first_cells = 16;
constexpr std::size_t initial_samples = 8191;
constexpr double least_tolerance = 1e-15;
/// Larger estimates may stall for a while, before the mesh begins to resolve the solution.
constexpr double resolved_below = 1e-4;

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
  return problem.equation.distance(high, low) / 2;
}

}  // namespace

double largest_distance(Simulation& coarse, Simulation& fine, const AccuracyRequest& request,
                        const StepObserver& observer) {
  double most = 0;
  for (const double time : request.times) {
    coarse.advance_to(time, observer);
    fine.advance_to(time, observer);
    most = std::max(most, distance(coarse.snapshot(), fine.snapshot(), request.probes));
  }
  return most;
}

Resolution refine(const std::function<Problem(std::size_t)>& problem, Method method,
                  const AccuracyRequest& request, const StepObserver& observer) {
  method.integrator = Integrator::adaptive;
  method.degree = request.accuracy < 1e-7 ? 8 : 6;
  if (method.quadrature > 0) method.degree = std::min(method.degree, method.quadrature - 1);
  const auto tolerance = [&](double factor) {
    return std::clamp(request.accuracy * factor, least_tolerance, 1e-5 * factor);
  };
  method.tolerance = tolerance(1e-2);

  Resolution best{.error_estimate = HUGE_VAL};
  int stalled = 0;
  for (std::size_t cells = first_cells;; cells *= 2) {
    const Problem finer = problem(2 * cells);
    Simulation coarse(problem(cells), method);
    method.tolerance = std::max(method.tolerance / 10, least_tolerance);
    Simulation fine(finer, method);
    const bool last_try = 4 * cells > request.max_cells;
    double estimate = initial_error(finer, fine.snapshot(), request.landmarks);
    if (estimate > std::clamp(request.accuracy, resolved_below, 1e-2) && !last_try) {
      method.tolerance = tolerance(1e-2);
      continue;  // not worth running yet
    }
    estimate = std::max(estimate, largest_distance(coarse, fine, request, observer));
    estimate = checked_error(estimate, method.tolerance);
    stalled = estimate > best.error_estimate / 2 && estimate < resolved_below ? stalled + 1 : 0;
    if (estimate < best.error_estimate) best = {2 * cells, method, estimate};
    best.out_of_cells = last_try && stalled < 2 && best.error_estimate > request.accuracy;
    if (estimate <= request.accuracy || stalled == 2 || last_try) return best;
  }
}

}  // namespace shortpulse::detail
