// The checked solve: through the times, and again, tighter, where its runs disagree.
#include <algorithm>
#include <shortpulse/exceptions.hpp>

#include "pulse/solve/request.hpp"
#include "pulse/solve/runs.hpp"

namespace shortpulse {

using namespace detail;

namespace {

void compare_runs(Runs& runs, const Snapshot& now, const Posed& posed, SolveState& state) {
  const std::vector<double>& probes = posed.request.probes;
  if (runs.has(Runs::looser)) {
    const double error = checked_error(runs.distance_of(Runs::looser, now, probes),
                                       runs[Runs::kept].method().tolerance);
    state.numerical_distance = std::max(state.numerical_distance, error);
  }
  if (runs.has(Runs::perturbed)) {
    const double moved = runs.distance_of(Runs::perturbed, now, probes);
    state.data_distance = std::max(state.data_distance, moved / posed.budget().exaggeration());
  }
}

}  // namespace

CheckedSolve::CheckedSolve(const Pulse& pulse, const SolveRequest& request, SolveState from)
    : CheckedSolve(place_pulse(pulse, request), request, std::move(from)) {}
CheckedSolve::CheckedSolve(const Placement& placed, SolveRequest request, SolveState from)
    : posed_(std::make_shared<Posed>(pose(placed, std::move(request)))), state_(std::move(from)) {}
CheckedSolve::CheckedSolve(const Solution& solution, SolveRequest request, SolveState from)
    : posed_(std::make_shared<Posed>(pose(solution, std::move(request)))),
      state_(std::move(from)) {}
CheckedSolve::CheckedSolve(std::function<Problem(std::size_t)> problem, SolveRequest request,
                           SolveState from)
    : posed_(std::make_shared<Posed>(pose(std::move(problem), std::move(request)))),
      state_(std::move(from)) {}

const SolveState& CheckedSolve::prepare(const SolveObservers& observers) {
  if (state_.tolerance == 0) state_ = plan_for(*posed_, observers);
  return state_;
}

void CheckedSolve::advance(const SolveObservers& observers) {
  prepare(observers);
  const std::vector<double>& times = posed_->request.times;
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
    if (runs().growth)
      runs().growth->require_bounded(
          simulation(), now, reporting(observers, "checking its growth", times.back(), false));
    compare_runs(runs(), now, *posed_, state_);
    if (tighten(target, state_.numerical_distance)) {
      if (observers.restart) observers.restart();
    } else if (++state_.times_done; observers.snapshot) {
      observers.snapshot(state_.times_done - 1, now);
    } else {
      state_.snapshots.push_back(std::move(now));
    }
  }
}

SolveResult CheckedSolve::finish(const SolveObservers& observers) {
  advance(observers);
  return final_result(*posed_, state_, runs(), observers);
}

SolveResult CheckedSolve::so_far() { return result_so_far(*posed_, runs()); }
Simulation& CheckedSolve::simulation() { return runs()[Runs::kept]; }

SolveState CheckedSolve::save() const {
  SolveState saved = state_;
  if (!runs_) return saved;
  for (const auto& run : runs_->all) saved.runs.push_back(run->save());
  return saved;
}

Runs& CheckedSolve::runs() {
  if (!runs_) runs_ = std::make_shared<Runs>(*posed_, prepare());
  state_.runs.clear();
  return *runs_;
}

void CheckedSolve::go_to(double time, const SolveObservers& observers) {
  const auto report = reporting(
      observers, state_.attempts == 1 ? "solving" : "solving again, tighter", posed_->end(), true);
  for (bool arrived = false; !arrived;) {
    arrived = runs().step_towards(time, observers);
    if (report) report(simulation().time());
  }
}

/// Compares the runs at a few early times too, so that a disagreement does not waste a whole solve.
bool CheckedSolve::agree_on_the_way(double target, const SolveObservers& observers) {
  constexpr double long_run = 100;  // for a shorter one, a wasted solve is cheap
  const double end = posed_->end();
  if (!runs().has(Runs::looser) || end < long_run) return true;
  for (const double time : {end / 16, end / 4}) {
    const auto is_past = [&](const auto& run) { return run->time() > time; };
    if (time >= target || std::ranges::any_of(runs().all, is_past)) continue;
    go_to(time, observers);
    if (runs().broken[Runs::looser] != 0) break;
    const double disagreement = runs().distance_of(Runs::looser, simulation().snapshot(), {});
    // The error of a loop is mostly one of its speed, so it is sure to grow.
    const double growth = simulation().fold_time() ? 4 : 1;
    if (tighten(growth * time, growth * disagreement)) return false;
  }
  return true;
}

/// Starts again with a tighter tolerance if the runs disagree, and if that may still help.
bool CheckedSolve::tighten(double time, double disagreement) {
  if (!posed_->request.adapts_mesh()) return false;
  const auto next = posed_->budget().next_tolerance(state_, disagreement, time / posed_->end());
  if (!next) return false;
  state_ = {.degree = state_.degree, .tolerance = *next, .attempts = state_.attempts + 1};
  runs_.reset();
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
