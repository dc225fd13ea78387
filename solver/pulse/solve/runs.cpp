#include "pulse/solve/runs.hpp"

#include <chrono>
#include <limits>
#include <numeric>
#include <shortpulse/exceptions.hpp>
#include <shortpulse/parallel.hpp>

namespace shortpulse::detail {

Runs::Runs(const Posed& posed, const SolveState& plan) {
  const Problem problem = posed.problem(plan.cells);
  c = problem.equation.c;
  const ErrorBudget budget = posed.budget();
  const bool checked = posed.request.adapts_mesh();
  const bool perturbs = checked && posed.pulse && budget.perturbs();
  all.resize(1 + (checked ? 1 : 0) + (perturbs ? 1 : 0));
  if (!plan.runs.empty()) all.resize(std::min(all.size(), plan.runs.size()));
  broken.resize(all.size());
  parallel_for(all.size(), [&](std::size_t role) {
    Method method = posed.method_for(plan);
    if (role == kept && checked) method.tolerance = ErrorBudget::kept(method.tolerance);
    if (role == perturbed) method.tolerance = budget.perturbed_tolerance(method.tolerance);
    Simulation& run =
        all[role].emplace(role == perturbed ? posed.perturbed_problem(0) : problem, method);
    if (role == kept && posed.pulse) look_at_start(posed, run.snapshot());
    if (!posed.request.accuracy && !posed.scheme().is_collocation()) growth.emplace(problem, run);
    if (!plan.runs.empty()) run.restore(plan.runs[role]);
  });
  if (!checked) require_few_steps(posed.end(), all[kept]->method());
}

void Runs::look_at_start(const Posed& posed, const Snapshot& start) {
  // H0's own density can have either sign, and its integral may be zero.
  bulk = start.integrate([&](const Point& p) {
    return std::abs(start.equation.r_of(p.rho)) *
           std::inner_product(p.q.begin(), p.q.end(), p.q.begin(), 0.0);
  });
  if (posed.request.adapts_mesh()) return;
  const Problem data = posed.pulse->problem(
      posed.scheme().route_for(start.equation),
      posed.pulse->pieces(posed.request.domain.left, posed.request.domain.right));
  for (std::size_t j = 0; j < data.mesh.cells(); j += 1 + data.mesh.cells() / 20'000) {
    const double y = data.mesh.point(j, 0);
    unheld = std::max(unheld, start.equation.distance(data.initial(y).q, start.at(y).q));
  }
}

bool Runs::step_towards(double target, const SolveObservers& observers) {
  using Clock = std::chrono::steady_clock;
  const auto deadline = Clock::now() + std::chrono::duration<double>(observers.seconds);
  const auto is_behind = [&](std::size_t role) {
    return broken[role] == 0 && all[role]->time() < target;
  };
  parallel_for(all.size(), [&](std::size_t role) {
    try {
      while (is_behind(role)) {
        all[role]->step_towards(target);
        if (role == kept && observers.step) observers.step(*all[kept]);
        if (observers.progress && Clock::now() > deadline) return;
      }
    } catch (const Breakdown&) {
      if (role == kept) throw;
      broken[role] = 1;
    }
  });
  return !is_behind(kept) && !(has(looser) && is_behind(looser)) &&
         !(has(perturbed) && is_behind(perturbed));
}

double Runs::distance_of(Role role, const Snapshot& now, const std::vector<double>& probes) {
  return broken[role] != 0 ? std::numeric_limits<float>::max()
                           : distance(all[role]->snapshot(), now, probes);
}

}  // namespace shortpulse::detail
