#include "suite/studies/step_refinement.hpp"

#include <fmt/format.h>

#include <limits>

#include "common/io/limits.hpp"
#include "suite/studies/refinement.hpp"

namespace shortpulse::harness {
namespace {

double steps_to_the_end(const Case& solved, double step) {
  return std::max(1.0, std::ceil(solved.end / step - 1e-9));
}

/// Of all the fields together.
double l2_distance(const Snapshot& end, const Solution& other) {
  const Errors all = errors(end, other);
  double distance = 0;
  for (const std::string& field : end.equation.fields)
    distance = std::hypot(distance, all.at(field).l2);
  return distance;
}

/// The end of the same semidiscretisation with no time error.
class Converged {
 public:
  explicit Converged(const Case& solved) {
    Simulation start = start_run(solved);
    Case tight = solved;
    tight.method.tableau.reset();
    tight.method.integrator = Integrator::adaptive;
    tight.method.step = 0;
    tight.method.quadrature = start.method().quadrature;
    const auto at_tolerance = [&](double tolerance) {
      tight.method.tolerance = std::max(tolerance, 1e-16);
      Simulation run = start_run(tight);
      return end_of(run, tight);
    };
    // The tolerance is absolute, and is on the slopes.
    const Snapshot first = start.snapshot();
    const double slope = first.integrate([&](const Point& p) {
      return first.equation.largest_modulus(p.q_y);
    }) / (solved.domain.right - solved.domain.left);
    const double tolerance = 1e-14 * std::clamp(slope, 0.01, 1e6);
    const Snapshot end = at_tolerance(tolerance);
    end_ = as_solution(end);
    size_ = l2_distance(end, {end.equation, [](double, double) { return Point(); }});
    noise_ = l2_distance(at_tolerance(10 * tolerance), end_);
  }

  [[nodiscard]] SteppedRun run(Case solved, double step) const {
    const double steps = steps_to_the_end(solved, step);
    solved.method.step = solved.end / steps;
    Simulation stepped = start_run(solved);
    const double error = l2_distance(end_of(stepped, solved), end_);
    const double rounding = std::sqrt(steps) * std::numeric_limits<double>::epsilon() * size_;
    return {solved,
            stepped.statistics(),
            {fmt::format("the step {:.3g}", solved.method.step), error, size_,
             round_off_margin * (noise_ + rounding)}};
  }

 private:
  Solution end_;
  double size_ = 0;
  double noise_ = 0;  // its own error, and its round-off
};

double order_to_expect(const Member& member) {
  const Value* own = member.settings.find("order");
  return own != nullptr ? read_order(*own) : promises_in_time(member.solved.method).order;
}

OrderFinding order_of(const Member& member, const std::vector<SteppedRun>& runs) {
  std::vector<Level> levels;
  levels.reserve(runs.size());
  for (const SteppedRun& run : runs) levels.push_back({1 / run.solved.method.step, run.error});
  return falls_at_order(order_to_expect(member), levels);
}

}  // namespace

std::optional<double> StepRefinement::order_at(std::size_t run) const {
  if (run == 0 || !(runs[run].error.value > runs[run].error.floor)) return std::nullopt;
  return std::log(runs[run - 1].error.value / runs[run].error.value) /
         std::log(runs[run - 1].solved.method.step / runs[run].solved.method.step);
}

void use_shortest_step(Member& member, std::size_t index) {
  const auto steps = member.settings.at("steps").some(limits::study_meshes);
  if (steps.size() < 2) member.settings.at("steps").refuse("an order needs two steps or more");
  for (const char* key : {"accuracy", "time.step", "time.tolerance"})
    refuse_key(member, key, "`steps` gives the steps");
  refuse_key(member, "time.outputs", "the error is that at the end");
  use_rk4(member, index);
  member.document.set("time.step", *std::ranges::min_element(steps, {}, [](const Value& step) {
                        return step.positive();
                      }));
}

void check_step_refinement(const Member& member) {
  const Case& solved = member.solved;
  const Value& steps = member.settings.at("steps");
  require_time_to_pass(member);
  if (solved.accuracy) steps.refuse("needs a fixed mesh; give the case mesh.cells");
  if (solved.scheme().is_collocation() || !solved.method.has_fixed_step())
    steps.refuse("needs a scheme of the method of lines, and an integrator with a fixed step");
  if (!solved.scheme().is_smooth)
    steps.refuse(solved.method.scheme + " has no order in time, because its rate is not smooth");
  if (solved.method.time_derivative == TimeDerivative::four_level)
    solved.document.at("sine_gordon.u")
        .refuse("has an order of its own, which would hide the integrator's");
  std::set<double> counts;
  for (const Value& step : steps.list()) {
    const double count = steps_to_the_end(solved, step.real());
    if (!counts.insert(count).second)
      step.refuse(fmt::format("reaches the end in {}, as another entry does",
                              counted(static_cast<std::size_t>(count), "step")));
  }
  (void)order_to_expect(member);
}

std::string stepping_name(const Member& member) {
  const Method& method = member.solved.method;
  return fmt::format("{} {}", method.scheme,
                     method.tableau ? "tableau" : promises_in_time(method).name);
}

StepRefinement refine_steps(const Member& member) {
  const Converged converged(member.solved);
  std::vector<double> steps = member.settings.at("steps").reals();
  std::ranges::sort(steps, std::greater());
  StepRefinement refined;
  for (const double step : steps) refined.runs.push_back(converged.run(member.solved, step));
  refined.order = order_of(member, refined.runs);
  // Two terms of the error may cancel at one step, so an order that falls short is tried further.
  std::vector<SteppedRun> further = refined.runs;
  for (int halvings = 0; halvings < 3 && refined.order.fails(); ++halvings) {
    const SteppedRun& last = further.back();
    if (!(last.error.value < resolved_share * last.error.scale)) break;
    further.push_back(converged.run(member.solved, last.solved.method.step / 2));
    if (order_of(member, further).holds())
      refined.order = {
          not_judged(refined.order.evidence + ", which shorter steps do not bear out; add some")};
  }
  return refined;
}

void expect_order_in_time(Study& study, const Member& member, const StepRefinement& refined) {
  const Method& method = member.solved.method;
  const std::string name =
      member.label().empty()
          ? promises_in_time(method).name
          : fmt::format("{} ({})", promises_in_time(method).name, member.label());
  study.expect(member,
               fmt::format("{} has {}order {:g} in time under {}", name,
                           member.settings.has("order") ? "the study's " : "",
                           order_to_expect(member), method.scheme),
               refined.order);
  // A weight that is only a little wrong shows only at steps that are far shorter.
  if (const auto broken = method.tableau ? broken_order(*method.tableau) : std::nullopt) {
    study.expect(member,
                 fmt::format("{} meets the conditions for order {}", name, method.tableau->order),
                 {.evidence = fmt::format("its weights break one for order {}", *broken)});
  }
  if (method.integrator != Integrator::conservative && !promises_in_time(method).keeps.empty())
    expect_kept_in_time(study, member, method.scheme, follow(refined.runs.front().solved));
}

}  // namespace shortpulse::harness
