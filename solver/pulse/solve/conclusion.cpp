// What a checked solve says of its answer: the estimate, the fold, and the warnings.
#include <iomanip>

#include "dg/core/require.hpp"
#include "pulse/solve/fold.hpp"
#include "pulse/solve/runs.hpp"

namespace shortpulse::detail {
namespace {

FoldEvidence find_folds(const Posed& posed, const SolveState& state, Runs& runs,
                        const SolveObservers& observers) {
  const Scheme& used = posed.scheme();
  FoldEvidence seen{.numerical_error = std::max(state.refinement_error, state.numerical_distance),
                    .end = posed.end(),
                    .c = runs.c};
  if (used.route == Route::direct) return seen;  // whose run ends where the wave breaks
  if (used.is_collocation()) {
    seen.kept = folds_of(runs[Runs::kept]);
    if (runs.has(Runs::looser)) seen.checked = runs[Runs::looser].fold_time();
    if (runs.has(Runs::perturbed)) seen.perturbed = runs[Runs::perturbed].fold_time();
    return seen;
  }
  const auto scout = [&](std::size_t cells) {
    return scout_for_folds(posed.problem(cells), posed.method_for(state), seen.end,
                           reporting(observers, "looking for a fold", seen.end, true));
  };
  seen.kept = scout(state.cells);
  if (posed.request.accuracy && seen.kept.time) {
    seen.checked = seen.kept.time;
    seen.kept = scout(2 * state.cells);
  }
  return seen;
}

void judge_error(SolveResult& result, const Posed& posed, const SolveState& state, const Runs& runs,
                 double numerical) {
  const double of_data = posed.budget().data_error(state.data_distance);
  const double amplification = posed.budget().amplification(state.data_distance);
  result.error_estimate = numerical + of_data;
  for (std::size_t f = 0; posed.exact && f < posed.exact->equation.fields.size(); ++f) {
    const double error = result.errors.at(posed.exact->equation.fields[f]).linf;
    result.error_estimate = std::max(result.error_estimate, error);
  }
  if (result.error_estimate <= *posed.request.accuracy) return;

  std::string cause =
      "refining the mesh and the steps stopped helping: round-off, or the solution's "
      "sensitivity, is larger";
  if (std::ranges::count(runs.broken, 1) > 0) {
    cause = "a run that checks this one broke down, so the solution may be close to singular";
  } else if (of_data > numerical || of_data > amplification * *posed.request.accuracy) {
    cause = std::ranges::max_element(posed.request.flaws, {}, &DataFlaw::size)->cause;
    if (amplification > 2)
      cause += join(" (the equation amplifies this ", std::round(amplification), " times)");
  } else if (state.out_of_cells) {
    cause = join(state.cells, " equal cells are the most that ", posed.request.method.scheme,
                 " is given; shorten the domain, or use scheme = \"collocation\", whose mesh "
                 "follows the pulse");
  }
  result.shortfall =
      join("the accuracy ", *posed.request.accuracy, " was not met; ", std::scientific,
           std::setprecision(1), result.error_estimate, " was reached, because ", cause);
}

}  // namespace

SolveResult result_so_far(const Posed& posed, Runs& runs) {
  SolveResult result{.domain = posed.request.domain, .invariants = runs[Runs::kept].invariants()};
  const bool is_open = !posed.request.periodic && posed.scheme().route != Route::direct;
  if (posed.pulse && is_open) {
    const bool angles = result.invariants.contains("H2");
    const Invariant& leaving = result.invariants.at(angles ? "H2" : "H0");
    const double whole = angles ? leaving.initial : runs.bulk;
    result.fraction_left = whole == 0 ? 0 : std::abs(leaving.outflow) / whole;
  }
  if (runs.unheld > 0.01 * posed.peak + posed.request.largest_flaw()) {
    result.warnings.push_back(join(std::setprecision(2), "these cells hold the pulse only to ",
                                   runs.unheld, ", and its peak is ", posed.peak,
                                   "; give more, or give an accuracy in their place"));
  }
  for (const DataFlaw& flaw : posed.request.flaws) {
    // What changes the pulse is told even when it is slight.
    if (flaw.size > posed.level() * (flaw.changes_pulse ? 0.01 : 1))
      result.warnings.push_back(flaw.cause);
  }
  return result;
}

SolveResult final_result(const Posed& posed, const SolveState& state, Runs& runs,
                         const SolveObservers& observers) {
  SolveResult result = result_so_far(posed, runs);
  result.snapshots = state.snapshots;
  if (posed.exact) result.errors = errors(runs[Runs::kept].snapshot(), *posed.exact);
  const FoldEvidence folds = find_folds(posed, state, runs, observers);
  result.fold_time = folds.kept.time;
  if (!posed.request.accuracy) return result;

  const FoldVerdict verdict = posed.budget().judge(folds);
  result.fold_time_error = verdict.error;
  result.near_fold_time = verdict.near_time;
  if (verdict.near_time) {
    result.warnings.push_back(
        join(std::setprecision(4), "near t = ", *verdict.near_time,
             " the profile comes so close to a fold that this accuracy cannot tell"));
  }
  judge_error(result, posed, state, runs, folds.numerical_error);
  return result;
}

}  // namespace shortpulse::detail
