#include "pulse/collocation/marcher.hpp"

#include <cmath>

#include "dg/core/evolution.hpp"
#include "dg/core/require.hpp"

namespace shortpulse::detail {
namespace {

Method with_defaults(const Problem& problem, Method method) {
  if (!method.fixed_mesh) method.degree = max_degree;
  if (method.step == 0) {
    const bool by_cells = method.fixed_mesh && method.integrator != Integrator::adaptive;
    method.step = by_cells ? usual_step(problem.mesh.widest()) : 0.25;
  }
  return method;
}

}  // namespace

Marcher::Marcher(const Problem& problem, const Method& method)
    : method_(std::make_shared<Method>(with_defaults(problem, method))),
      form_(std::make_shared<Formulation>(problem, method_->degree + 1)),
      stepper_(*form_, *method_),
      // Boundary data are seen only at the stages, so a long step could miss a soliton's arrival.
      longest_step_(problem.right ? std::max(1.0, 400 / problem.mesh.length()) : HUGE_VAL) {}

void Marcher::step(const State& from, double target, double& length, State& next,
                   Statistics& counts, FoldDetector* detector) {
  const auto attempt = [&](double to) {
    if (detector != nullptr) detector->clear();
    return stepper_(from, to, next, counts, detector);
  };
  if (method_->integrator != Integrator::adaptive) {
    const double steps = std::max(1.0, std::ceil((target - from.time) / method_->step - 1e-9));
    require(steps < 1e15, "the step ", method_->step, " is too small to reach t = ", target);
    if (attempt(std::lerp(from.time, target, 1 / steps)) <= 1) return;
    throw Breakdown(from.time, join("the iteration does not converge at the step ", method_->step,
                                    "; halve the step, or use the adaptive one"));
  }
  // Once the steps have found their length, a leap is seldom accepted.
  for (double most_growth = counts.rejected_steps < 3 ? 2 : 1.2;; most_growth = 1) {
    const double wanted = std::min(length, longest_step_);
    if (wanted < 1e-12 * from.time + 1e-60) {
      throw Breakdown(from.time, "no step meets the tolerance; the solution may be singular");
    }
    const double to = step_end(from.time, target, on_ladder(wanted));
    const double excess = attempt(to);
    // A step that fails is given up at the first such tile, which need not be the worst.
    const double ideal =
        (excess <= 1 ? 0.94 : 0.83) * (to - from.time) * std::pow(excess, -1.0 / 16);
    length = std::clamp(ideal, 0.3 * (to - from.time), most_growth * wanted);
    if (excess <= 1) return;
    ++counts.rejected_steps;
  }
}

Snapshot Marcher::side_step(State from, double time, double length, State& spare) {
  Statistics uncounted{.steps = 1};  // which is not one of those that merge cells
  while (from.time < time) {
    step(from, time, length, spare, uncounted, nullptr);
    std::swap(from, spare);
  }
  return form_->snapshot(from);
}

}  // namespace shortpulse::detail
