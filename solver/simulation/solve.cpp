// The checked solve. Under collocation, the run that is kept goes side by side with a looser one,
// whose distance from it estimates the error. Where the data have flaws, a third run, of a pulse
// that is smaller by as much, shows how far the equation amplifies them. The paper's schemes choose
// their cells first, by refinement, and then run alone.
#include <algorithm>
#include <chrono>
#include <iomanip>
#include <limits>
#include <numeric>
#include <shortpulse/parallel.hpp>
#include <shortpulse/solve.hpp>

#include "core/require.hpp"
#include "simulation/refinement.hpp"

namespace shortpulse {

using namespace detail;

namespace {

enum Run : std::uint8_t { kept, looser, perturbed };

/// Where output times shorten their steps, two runs can share an error of this many tolerances.
constexpr double shared_error = 5;
/// The error of a loop is mostly one number, its speed, in which two runs can agree by chance. So
/// a pulse that is steep enough to make loops is kept at a tolerance that is tighter again.
constexpr double steep_slope = 0.5;
constexpr double margin_for_loops = 5;
/// Its shared error grows by this many tolerances in a time of 1 / peak, before a fold and after
/// it, up to a limit. These cover the worst of several hundred random pulses.
constexpr double growth_of_waves = 2;
constexpr double growth_of_loops = 25;
constexpr double most_shared = 600;
/// A flaw under this share of the accuracy is taken as it is, with no run to amplify it.
constexpr double negligible_flaw = 1e-3;
/// A slighter flaw is tried at this share of the peak, where a loose and cheap run shows its
/// effect.
constexpr double least_perturbation = 1e-4;
/// The room that the aim leaves for the equation to amplify the flaws.
constexpr double usual_amplification = 30;
/// An error need not be much smaller than another to which it is added.
constexpr double minor_share = 0.25;
/// However loose the accuracy, the aim is this share of the peak, so a weak pulse is not lost.
constexpr double loosest_aim = 1e-3;
constexpr int most_attempts = 4;
constexpr double no_estimate = std::numeric_limits<float>::max();

StepObserver reporting(const SolveObservers& observers, std::string_view stage, double end,
                       bool can_save) {
  if (!observers.progress) return {};
  return [=, &observers](double time) { observers.progress({stage, time / end, can_save}); };
}

}  // namespace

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
    plan.tolerance = tolerance_for(aim());
  } else if (request_.accuracy) {
    AccuracyRequest refining{*request_.accuracy,
                             {0},
                             request_.probes,
                             request_.method.max_cells,
                             request_.method.landmarks};
    for (const double time : request_.times) {
      if (plan.breaking_time < 0 || time < plan.breaking_time) refining.times.push_back(time);
    }
    if (pulse_) {
      refining.accuracy =
          std::max(std::min(refining.accuracy, 10 * loosest_aim * peak_), request_.largest_flaw());
      refining.landmarks = problem_(0).mesh.edges();
    }
    const Resolution found =
        refine(problem_, request_.method, refining, reporting(observers, "refining", end, false));
    plan = {found.cells,          found.method.degree, found.method.tolerance,
            found.error_estimate, plan.breaking_time,  found.out_of_cells};
  }
  return state_ = plan;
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

SolveResult CheckedSolve::finish(const SolveObservers& observers) {
  advance(observers);
  SolveResult result{.snapshots = state_.snapshots, .domain = request_.domain};
  const Scheme& used = scheme(request_.method.scheme);
  if (used.marches) {
    result.fold_time = simulation().fold_time();
  } else if (const double end = request_.times.back(); used.route != Route::direct) {
    result.fold_time = first_fold(problem_(state_.cells), method_of_plan(), end,
                                  reporting(observers, "looking for a fold", end, true));
  }
  if (request_.periodic && request_.accuracy && result.fold_time) {
    const double end = std::min(2 * *result.fold_time, request_.times.back());
    const double coarse = *result.fold_time;
    result.fold_time = first_fold(problem_(2 * state_.cells), method_of_plan(), end,
                                  reporting(observers, "looking for a fold", end, true))
                           .value_or(end);
    // The search's own tolerance is the floor.
    result.fold_time_error = 2 * std::abs(*result.fold_time - coarse) +
                             coarse * (1e-9 + request_.largest_flaw() / (peak_ + 1e-300));
  }
  if (exact_) result.errors = errors(simulation().snapshot(), *exact_);
  if (request_.adapts_mesh()) judge_fold(result);
  if (request_.accuracy) judge_error(result);
  return result;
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

/// The numerical error to aim for: the accuracy, less the share of it that the data may take.
double CheckedSolve::aim() const {
  const double flaw = request_.largest_flaw();
  const double wanted =
      std::max(*request_.accuracy - usual_amplification * flaw, minor_share * *request_.accuracy);
  return std::max(peak_ > 0 ? std::min(wanted, loosest_aim * peak_) : wanted, minor_share * flaw);
}

double CheckedSolve::exaggeration() const {
  return std::max(1.0, least_perturbation * peak_ / request_.largest_flaw());
}

bool CheckedSolve::is_steep() const {
  if (pulse_) return pulse_->equation().c * peak_ * pulse_->wavenumber() > steep_slope;
  return exact_ && exact_->equation.c * peak_ > steep_slope;  // a soliton is about 1 wide
}

void CheckedSolve::start_runs() {
  prepare();
  const double flaw = request_.largest_flaw();
  const bool checked = request_.adapts_mesh();
  const bool perturbs = checked && pulse_ && flaw > negligible_flaw * *request_.accuracy;
  decltype(runs_) runs(1 + (checked ? 1 : 0) + (perturbs ? 1 : 0));
  if (!state_.runs.empty()) runs.resize(std::min(runs.size(), state_.runs.size()));
  const Problem problem = problem_(state_.cells);
  parallel_for(runs.size(), [&](std::size_t run) {
    Method method = method_of_plan();
    if (run == perturbed) {
      // A smaller pulse is as far away, and is never too steep for an equation that has a limit.
      const double change = exaggeration() * flaw;
      method.tolerance = std::max(method.tolerance, tolerance_for(minor_share * change));
      const Pulse smaller = pulse_->scaled(1 - std::min(change / peak_, 0.5));
      runs[run].emplace(problem_for(smaller, request_, 0), method);
    } else {
      if (run == kept && checked)
        method.tolerance = tighter(method.tolerance / (is_steep() ? margin_for_loops : 1));
      runs[run].emplace(problem, method);
    }
    if (!state_.runs.empty()) runs[run]->restore(state_.runs[run]);
  });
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
  const auto distance_of = [&](Run run) {
    return broken_[run] != 0 ? no_estimate : distance(runs_[run]->snapshot(), now, request_.probes);
  };
  if (runs_.size() > looser) {
    const double rate = simulation().fold_time() ? growth_of_loops : growth_of_waves;
    const double grown = is_steep() ? rate * now.time * now.equation.c * peak_ : 0;
    // A pulse that needed another attempt is more sensitive than most.
    const double shared =
        std::min(shared_error + state_.attempts * grown, state_.attempts * most_shared) *
        simulation().method().tolerance;
    state_.numerical_distance = std::max({state_.numerical_distance, distance_of(looser), shared});
  }
  if (runs_.size() > perturbed)
    state_.data_distance = std::max(state_.data_distance, distance_of(perturbed) / exaggeration());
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
  const double finest = tolerance_for(0);
  if (disagreement <= std::max(aim(), minor_share * state_.data_distance) ||
      state_.tolerance <= finest || state_.attempts >= most_attempts) {
    return false;
  }
  // Errors tend to grow in proportion to the time, but that is not trusted far.
  const double growth = time > 0 ? std::min(request_.times.back() / time, 30.0) : 1;
  const double factor = minor_share * aim() / (disagreement * growth);
  state_ = {.degree = state_.degree,
            .tolerance = std::max(state_.tolerance * std::clamp(factor, 1e-3, 0.2), finest),
            .attempts = state_.attempts + 1};
  runs_.clear();
  return true;
}

void CheckedSolve::judge_fold(SolveResult& result) const {
  constexpr double root_finding = 1e-11;  // relative
  constexpr double early_touch = 2e-6;    // for c = 2, rho only touches 0, and is seen to early
  if (!result.fold_time) {
    result.near_fold_time = runs_[looser]->fold_time();
    if (!result.near_fold_time && runs_.size() > perturbed && exaggeration() == 1)
      result.near_fold_time = runs_[perturbed]->fold_time();
    return;
  }
  const double fold = *result.fold_time;
  const int c = pulse_ ? pulse_->equation().c : exact_.value_or(Solution()).equation.c;
  double error = root_finding * fold;
  if (fold > 0 && peak_ > 0) {
    error +=
        ((c - 1) * early_touch + fold * shared_error * runs_[kept]->method().tolerance) / peak_;
  }
  for (std::size_t run = looser; run < runs_.size(); ++run) {
    const double gap = std::abs(runs_[run]->fold_time().value_or(request_.times.back()) - fold);
    error += 2 * gap / (run == perturbed ? exaggeration() : 1);
  }
  result.fold_time_error = error;
}

void CheckedSolve::judge_error(SolveResult& result) const {
  const double numerical = std::max(state_.refinement_error, state_.numerical_distance);
  // Flaws of different kinds add up, and the equation amplifies them as it did the largest.
  const double flaws = std::transform_reduce(request_.flaws.begin(), request_.flaws.end(), 0.0,
                                             std::plus(), std::mem_fn(&DataFlaw::size));
  const double amplification =
      flaws > 0 ? std::max(1.0, state_.data_distance / request_.largest_flaw()) : 1;
  result.error_estimate = numerical + flaws * amplification;
  for (std::size_t f = 0; exact_ && f < exact_->equation.fields.size(); ++f) {
    const double error = result.errors.at(exact_->equation.fields[f]).linf;
    result.error_estimate = std::max(result.error_estimate, error);
  }
  if (result.error_estimate <= *request_.accuracy) return;

  std::string cause =
      "refining the mesh and the steps stopped helping: round-off, or the solution's "
      "sensitivity, is larger";
  if (std::ranges::count(broken_, 1) > 0) {
    cause = "a run that checks this one broke down, so the solution may be close to singular";
  } else if (flaws * amplification > numerical || flaws > *request_.accuracy) {
    cause = std::ranges::max_element(request_.flaws, {}, &DataFlaw::size)->cause;
    if (amplification > 2)
      cause += join(" (the equation amplifies this ", std::round(amplification), " times)");
  } else if (state_.out_of_cells) {
    cause = join(state_.cells, " equal cells are the most that ", request_.method.scheme,
                 " is given; shorten the domain, or use scheme = \"collocation\", whose mesh "
                 "follows the pulse");
  }
  result.shortfall =
      join("the accuracy ", *request_.accuracy, " was not met; ", std::scientific,
           std::setprecision(1), result.error_estimate, " was reached, because ", cause);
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
