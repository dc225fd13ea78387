// Refinement to a stated accuracy. Each run has twice the cells and a tenth of the tolerance of the
// one before, so their distance bounds the finer run's error at any order from 1 upwards.
#include <cmath>
#include <shortpulse/fold.hpp>

#include "pulse/solve/request.hpp"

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

/// Takes both runs through the times before the wave breaks, and compares them at each.
double largest_distance(Simulation& coarse, Simulation& fine, const SolveRequest& request,
                        const SolveState& plan, const StepObserver& observer) {
  double most = distance(coarse.snapshot(), fine.snapshot(), request.probes);
  for (const double time : request.times) {
    if (plan.breaking_time >= 0 && time >= plan.breaking_time) break;
    coarse.advance_to(time, observer);
    fine.advance_to(time, observer);
    most = std::max(most, distance(coarse.snapshot(), fine.snapshot(), request.probes));
  }
  return most;
}

void refine(SolveState& plan, const Posed& posed, const StepObserver& observer) {
  Method method = posed.request.method;
  const double accuracy = posed.pulse ? posed.budget().aim_of_refinement() : posed.level();
  const std::vector<double> landmarks =
      posed.pulse ? posed.problem(0).mesh.edges() : method.landmarks;
  method.integrator = Integrator::adaptive;
  method.degree = accuracy < 1e-7 ? 8 : 6;
  if (method.quadrature > 0) method.degree = std::min(method.degree, method.quadrature - 1);
  const double first_tolerance = std::clamp(accuracy * 1e-2, least_tolerance, 1e-5 * 1e-2);
  method.tolerance = first_tolerance;

  plan.degree = method.degree;
  double& best = plan.refinement_error = HUGE_VAL;
  int stalled = 0;
  for (std::size_t cells = first_cells;; cells *= 2) {
    const Problem finer = posed.problem(2 * cells);
    Simulation coarse(posed.problem(cells), method);
    method.tolerance = std::max(method.tolerance / 10, least_tolerance);
    Simulation fine(finer, method);
    const bool last_try = 4 * cells > method.max_cells;
    double estimate = initial_error(finer, fine.snapshot(), landmarks);
    if (estimate > std::clamp(accuracy, resolved_below, 1e-2) && !last_try) {
      method.tolerance = first_tolerance;
      continue;  // not worth running yet
    }
    estimate = std::max(estimate, largest_distance(coarse, fine, posed.request, plan, observer));
    estimate = checked_error(estimate, method.tolerance);
    stalled = estimate > best / 2 && estimate < resolved_below ? stalled + 1 : 0;
    if (estimate < best)
      std::tie(plan.cells, plan.tolerance, best) =
          std::tuple(2 * cells, method.tolerance, estimate);
    plan.out_of_cells = last_try && stalled < 2 && best > accuracy;
    if (estimate <= accuracy || stalled == 2 || last_try) return;
  }
}

}  // namespace

SolveState plan_for(const Posed& posed, const SolveObservers& observers) {
  const SolveRequest& request = posed.request;
  SolveState plan{request.cells, request.method.degree, request.method.tolerance};
  if (posed.scheme().route == Route::direct) {
    // The breaking time belongs to the data, so it is found on a mesh that resolves them.
    plan.breaking_time =
        first_fold(posed.problem(std::max<std::size_t>(request.cells / 2, 256)),
                   {.degree = 8, .vector_target = request.method.vector_target}, posed.end(),
                   reporting(observers, "looking for wave breaking", posed.end(), false))
            .value_or(-1);
  }
  if (request.adapts_mesh()) plan.tolerance = posed.budget().first_tolerance();
  if (request.adapts_mesh() || !request.accuracy) return plan;

  const StepObserver observer = reporting(observers, "refining", posed.end(), false);
  refine(plan, posed, observer);
  // For c = 2, the mean that must be zero in a periodic wave changes when the wave is scaled.
  const bool can_scale = posed.pulse && (!request.periodic || posed.pulse->equation().c == 1);
  if (!can_scale || !posed.budget().perturbs()) return plan;
  // Both have the same error of the mesh, so half the cells show the difference between them.
  Simulation given(posed.problem(plan.cells / 2), posed.method_for(plan));
  Simulation smaller(posed.perturbed_problem(plan.cells / 2), posed.method_for(plan));
  plan.data_distance =
      largest_distance(smaller, given, request, plan, observer) / posed.budget().exaggeration();
  return plan;
}

}  // namespace shortpulse::detail
