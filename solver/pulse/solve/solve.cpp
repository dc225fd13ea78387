// The checked solve. Under collocation, the run that is kept goes side by side with a looser one,
// whose distance from it estimates the error. Where the data have flaws, a third run, of a pulse
// that is smaller by as much, shows how far the equation amplifies them. The paper's schemes choose
// their cells first, by refinement, and then run alone.
#include <algorithm>
#include <chrono>
#include <limits>
#include <shortpulse/fold.hpp>
#include <shortpulse/growth.hpp>
#include <shortpulse/parallel.hpp>
#include <shortpulse/solve.hpp>

#include "dg/core/require.hpp"
#include "pulse/solve/error_budget.hpp"
#include "pulse/solve/refinement.hpp"
#include "pulse/solve/request.hpp"

namespace shortpulse {

using namespace detail;

const SolveState& CheckedSolve::prepare(const SolveObservers& observers) {
  if (state_.tolerance > 0) return state_;
  const double end = request_.times.back();
  const bool direct = scheme(request_.method.scheme).route == Route::direct;
  SolveState plan{request_.cells, request_.method.degree, request_.method.tolerance};
  if (direct) {
    // The breaking time belongs to the data, so it is found on a mesh that resolves them.
    plan.breaking_time =
        first_fold(problem_(std::max<std::size_t>(request_.cells / 2, 256)),
                   {.degree = 8, .vector_target = request_.method.vector_target}, end,
                   reporting(observers, "looking for wave breaking", end, false))
            .value_or(-1);
  }
  if (request_.adapts_mesh()) {
    if (!pulse_ && !exact_) measure_peak(problem_(0));
    plan.tolerance = budget().first_tolerance();
  } else if (request_.accuracy) {
    refine_cells(plan, observers);
  }
  return state_ = plan;
}

void CheckedSolve::refine_cells(SolveState& plan, const SolveObservers& observers) const {
  AccuracyRequest refining{*request_.accuracy,
                           {0},
                           request_.probes,
                           request_.method.max_cells,
                           request_.method.landmarks};
  for (const double time : request_.times) {
    if (plan.breaking_time < 0 || time < plan.breaking_time) refining.times.push_back(time);
  }
  if (pulse_) {
    refining.accuracy = budget().aim_of_refinement();
    refining.landmarks = problem_(0).mesh.edges();
  }
  const StepObserver observer = reporting(observers, "refining", request_.times.back(), false);
  const Resolution found = refine(problem_, request_.method, refining, observer);
  plan = {found.cells,          found.method.degree, found.method.tolerance,
          found.error_estimate, plan.breaking_time,  found.out_of_cells};
  // For c = 2, the mean that must be zero in a periodic wave changes when the wave is scaled.
  const bool can_scale = pulse_ && (!request_.periodic || pulse_->equation().c == 1);
  if (!can_scale || !budget().perturbs()) return;
  // Both have the same error of the mesh, so half the cells show the difference between them.
  Simulation given(problem_(found.cells / 2), found.method);
  Simulation smaller(perturbed_problem(found.cells / 2), found.method);
  plan.data_distance =
      largest_distance(smaller, given, refining, observer) / budget().exaggeration();
}

void CheckedSolve::advance(const SolveObservers& observers) {
  prepare(observers);
  const std::vector<double>& times = request_.times;
  while (state_.times_done < times.size()) {
    if (simulation().time() == 0 && state_.times_done == 0 && observers.step)
      observers.step(simulation());
    const double target = times[state_.times_done];
    if (state_.breaking_time >= 0 && target >= state_.breaking_time) {
      throw Breakdown(state_.breaking_time,
                      "the wave breaks, and e0 cannot follow a multivalued profile; "
                      "solve it as a periodic problem with a hodograph scheme");
    }
    if (!agree_on_the_way(target, observers)) {
      if (observers.restart) observers.restart();
      continue;
    }
    go_to(target, observers);
    Snapshot now = simulation().snapshot();
    if (growth_)
      growth_->require_bounded(simulation(), now,
                               reporting(observers, "checking its growth", times.back(), false));
    compare_runs(now);
    if (tighten(target, state_.numerical_distance)) {
      if (observers.restart) observers.restart();
    } else if (++state_.times_done; observers.snapshot) {
      observers.snapshot(state_.times_done - 1, now);
    } else {
      state_.snapshots.push_back(std::move(now));
    }
  }
}

Simulation& CheckedSolve::simulation() {
  if (runs_.empty()) start_runs();
  return *runs_[kept];
}

SolveState CheckedSolve::save() const {
  SolveState saved = state_;
  for (const auto& run : runs_) saved.runs.push_back(run->save());
  return saved;
}

Method CheckedSolve::method_of_plan() const {
  Method method = request_.method;
  method.degree = state_.degree;
  method.tolerance = state_.tolerance;
  method.fixed_mesh = !request_.adapts_mesh();
  if (request_.adapts_mesh()) method.horizon = request_.times.back();
  if (request_.accuracy) method.integrator = Integrator::adaptive;
  return method;
}

ErrorBudget CheckedSolve::budget() const {
  return {request_.accuracy.value_or(*SolveRequest().accuracy), peak_, request_.flaws};
}

Problem CheckedSolve::perturbed_problem(std::size_t cells) const {
  return problem_for(pulse_->scaled(budget().perturbed_factor()), request_, cells);
}

void CheckedSolve::start_runs() {
  prepare();
  const Problem problem = problem_(state_.cells);
  c_ = problem.equation.c;
  measure_peak(problem);
  const bool checked = request_.adapts_mesh();
  const bool perturbs = checked && pulse_ && budget().perturbs();
  decltype(runs_) runs(1 + (checked ? 1 : 0) + (perturbs ? 1 : 0));
  if (!state_.runs.empty()) runs.resize(std::min(runs.size(), state_.runs.size()));
  parallel_for(runs.size(), [&](std::size_t run) {
    Method method = method_of_plan();
    if (run == kept && checked) method.tolerance = ErrorBudget::kept(method.tolerance);
    if (run == perturbed) method.tolerance = budget().perturbed_tolerance(method.tolerance);
    runs[run].emplace(run == perturbed ? perturbed_problem(0) : problem, method);
    if (run == kept && pulse_) look_at_start(runs[run]->snapshot());
    if (!request_.accuracy && !scheme(method.scheme).is_collocation())
      growth_ = std::make_shared<GrowthCheck>(problem, *runs[run]);
    if (!state_.runs.empty()) runs[run]->restore(state_.runs[run]);
  });
  if (!checked) require_few_steps(request_.times.back(), runs[kept]->method());
  state_.runs.clear();
  broken_.assign(runs.size(), 0);
  runs_ = std::move(runs);
}

/// Steps all runs on the cores that are free, and returns whether all have arrived. Their steps do
/// not depend on when they pause.
bool CheckedSolve::step_runs(double target, const SolveObservers& observers) {
  using Clock = std::chrono::steady_clock;
  const auto deadline = Clock::now() + std::chrono::duration<double>(observers.seconds);
  const auto is_behind = [&](std::size_t run) {
    return broken_[run] == 0 && runs_[run]->time() < target;
  };
  parallel_for(runs_.size(), [&](std::size_t run) {
    try {
      while (is_behind(run)) {
        runs_[run]->step_towards(target);
        if (run == kept && observers.step) observers.step(*runs_[kept]);
        if (observers.progress && Clock::now() > deadline) return;
      }
    } catch (const Breakdown&) {
      if (run == kept) throw;
      broken_[run] = 1;
    }
  });
  for (std::size_t run = 0; run < runs_.size(); ++run) {
    if (is_behind(run)) return false;
  }
  return true;
}

void CheckedSolve::go_to(double time, const SolveObservers& observers) {
  const auto report =
      reporting(observers, state_.attempts == 1 ? "solving" : "solving again, tighter",
                request_.times.back(), true);
  for (bool arrived = false; !arrived;) {
    arrived = step_runs(time, observers);
    if (report) report(simulation().time());
  }
}

void CheckedSolve::compare_runs(const Snapshot& now) {
  constexpr double no_estimate = std::numeric_limits<float>::max();
  const auto distance_of = [&](Run run) {
    return broken_[run] != 0 ? no_estimate : distance(runs_[run]->snapshot(), now, request_.probes);
  };
  if (runs_.size() > looser) {
    const double error = checked_error(distance_of(looser), simulation().method().tolerance);
    state_.numerical_distance = std::max(state_.numerical_distance, error);
  }
  if (runs_.size() > perturbed) {
    state_.data_distance =
        std::max(state_.data_distance, distance_of(perturbed) / budget().exaggeration());
  }
}

/// Compares the runs at a few early times too, so that a disagreement does not waste a whole solve.
bool CheckedSolve::agree_on_the_way(double target, const SolveObservers& observers) {
  constexpr double long_run = 100;  // for a shorter one, a wasted solve is cheap
  const double end = request_.times.back();
  if (runs_.size() <= looser || end < long_run) return true;
  for (const double time : {end / 16, end / 4}) {
    const auto is_past = [&](const auto& run) { return run->time() > time; };
    if (time >= target || std::ranges::any_of(runs_, is_past)) continue;
    go_to(time, observers);
    if (broken_[looser] != 0) break;
    const double disagreement = distance(runs_[looser]->snapshot(), simulation().snapshot(), {});
    // The error of a loop is mostly one of its speed, so it is sure to grow.
    const double growth = simulation().fold_time() ? 4 : 1;
    if (tighten(growth * time, growth * disagreement)) return false;
  }
  return true;
}

/// Starts again with a tighter tolerance if the runs disagree, and if that may still help.
bool CheckedSolve::tighten(double time, double disagreement) {
  if (!request_.adapts_mesh()) return false;
  const auto next = budget().next_tolerance(state_, disagreement, time / request_.times.back());
  if (!next) return false;
  state_ = {.degree = state_.degree, .tolerance = *next, .attempts = state_.attempts + 1};
  runs_.clear();
  return true;
}

SolveResult solve(const Pulse& pulse, const SolveRequest& request,
                  const SolveObservers& observers) {
  return CheckedSolve(pulse, request).finish(observers);
}

SolveResult solve(const Solution& solution, const SolveRequest& request,
                  const SolveObservers& observers) {
  return CheckedSolve(solution, request).finish(observers);
}

}  // namespace shortpulse
