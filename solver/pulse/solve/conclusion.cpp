// What a checked solve says of its answer: the estimate, the fold, and the warnings.
#include <iomanip>
#include <numeric>

#include "dg/core/require.hpp"
#include "pulse/solve/error_budget.hpp"
#include "pulse/solve/fold.hpp"
#include "pulse/solve/request.hpp"

namespace shortpulse {

using namespace detail;

void CheckedSolve::look_at_start(const Snapshot& start) {
  // H0's own density can have either sign, and its integral may be zero.
  bulk_ = start.integrate([&](const Point& p) {
    return std::abs(start.equation.r_of(p.rho)) *
           std::inner_product(p.q.begin(), p.q.end(), p.q.begin(), 0.0);
  });
  if (request_.adapts_mesh()) return;
  const Problem data = pulse_->problem(scheme(request_.method.scheme).route_for(start.equation),
                                       pulse_->pieces(request_.domain.left, request_.domain.right));
  for (std::size_t j = 0; j < data.mesh.cells(); j += 1 + data.mesh.cells() / 20'000) {
    const double y = data.mesh.point(j, 0);
    unheld_ = std::max(unheld_, start.equation.distance(data.initial(y).q, start.at(y).q));
  }
}

SolveResult CheckedSolve::so_far() {
  SolveResult result{.domain = request_.domain, .invariants = simulation().invariants()};
  const bool is_open = !request_.periodic && scheme(request_.method.scheme).route != Route::direct;
  if (pulse_ && is_open) {
    const bool angles = result.invariants.contains("H2");
    const Invariant& leaving = result.invariants.at(angles ? "H2" : "H0");
    const double whole = angles ? leaving.initial : bulk_;
    result.fraction_left = whole == 0 ? 0 : std::abs(leaving.outflow) / whole;
  }
  if (unheld_ > 0.01 * peak_ + request_.largest_flaw()) {
    result.warnings.push_back(join(std::setprecision(2), "these cells hold the pulse only to ",
                                   unheld_, ", and its peak is ", peak_,
                                   "; give more, or give an accuracy in their place"));
  }
  const double level = request_.accuracy.value_or(*SolveRequest().accuracy);
  for (const DataFlaw& flaw : request_.flaws) {
    // What changes the pulse is told even when it is slight.
    if (flaw.size > level * (flaw.changes_pulse ? 0.01 : 1)) result.warnings.push_back(flaw.cause);
  }
  return result;
}

SolveResult CheckedSolve::finish(const SolveObservers& observers) {
  advance(observers);
  SolveResult result = so_far();
  result.snapshots = state_.snapshots;
  if (exact_) result.errors = errors(simulation().snapshot(), *exact_);
  const FoldEvidence folds = find_folds(observers);
  result.fold_time = folds.kept.time;
  if (!request_.accuracy) return result;

  const FoldVerdict verdict = budget().judge(folds);
  result.fold_time_error = verdict.error;
  result.near_fold_time = verdict.near_time;
  if (verdict.near_time) {
    result.warnings.push_back(
        join(std::setprecision(4), "near t = ", *verdict.near_time,
             " the profile comes so close to a fold that this accuracy cannot tell"));
  }
  judge_error(result, folds.numerical_error);
  return result;
}

FoldEvidence CheckedSolve::find_folds(const SolveObservers& observers) {
  const Scheme& used = scheme(request_.method.scheme);
  FoldEvidence seen{.numerical_error = std::max(state_.refinement_error, state_.numerical_distance),
                    .end = request_.times.back(),
                    .c = c_};
  if (used.route == Route::direct) return seen;  // whose run ends where the wave breaks
  if (used.is_collocation()) {
    seen.kept = folds_of(simulation());
    if (runs_.size() > looser) seen.checked = runs_[looser]->fold_time();
    if (runs_.size() > perturbed) seen.perturbed = runs_[perturbed]->fold_time();
    return seen;
  }
  const auto scout = [&](std::size_t cells) {
    return scout_for_folds(problem_(cells), method_of_plan(), seen.end,
                           reporting(observers, "looking for a fold", seen.end, true));
  };
  seen.kept = scout(state_.cells);
  if (request_.accuracy && seen.kept.time) {
    seen.checked = seen.kept.time;
    seen.kept = scout(2 * state_.cells);
  }
  return seen;
}

void CheckedSolve::judge_error(SolveResult& result, double numerical) const {
  const double of_data = budget().data_error(state_.data_distance);
  const double amplification = budget().amplification(state_.data_distance);
  result.error_estimate = numerical + of_data;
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
  } else if (of_data > numerical || of_data > amplification * *request_.accuracy) {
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

}  // namespace shortpulse
