#include "tools/verification/truth.hpp"

#include <algorithm>
#include <shortpulse/comparison.hpp>

#include "common/convergence/measure.hpp"
#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "common/io/progress.hpp"
#include "tools/verification/answer.hpp"

namespace shortpulse::harness {
namespace {

constexpr double rough_accuracy = 1e-7;

}  // namespace

UserCase read_problem(const CaseSource& source, bool at_y) {
  Value document = source.document;
  document.erase("mesh.grading");
  if (const Value* edges = document.find("mesh.edges");
      edges != nullptr && edges->list().size() > 1) {
    Value ends = *edges;
    ends.items = {edges->items.front(), edges->items.back()};
    document.erase("mesh.edges");
    document.set("mesh.domain", ends);
  }
  // Under e0 the problem itself is periodic.
  const bool direct = names_direct_scheme(document);
  if (direct && !document.has("mesh.periods")) {
    const UserCase as_given = read_user_case(source.document, source.folder);
    const bool is_wave = as_given.exact && as_given.exact->period_y > 0;
    if (is_wave) document.erase("mesh");
    if (is_wave) document.set("mesh.periods", Value::of(1));
    if (as_given.pulse)
      document.set("mesh.domain", Value::list_of({as_given.domain.left, as_given.domain.right}));
    if (as_given.pulse) apply_setting(document, "mesh.periodic=true");
  }
  document.erase("output");
  Value problem = with_accuracy(document, default_accuracy);
  if (at_y && document.has("scheme") &&
      scheme(document.at("scheme").choice(all_scheme_names())).route == Route::sine_gordon)
    problem.set("scheme", Value::of("sg-integration"));
  return read_user_case(problem, source.folder);
}

Truth::Truth(const UserCase& asked, const std::vector<Answer>& answers, bool at_y, double accuracy)
    : case_(at_accuracy(asked, accuracy)),
      at_y_(at_y),
      given_(case_.domain),
      labels_(case_.domain) {
  std::set<double> times;
  Interval reach{HUGE_VAL, -HUGE_VAL};
  for (const Answer& answer : answers) {
    if (rounded_end(answer, case_.end) != nullptr) times.insert(case_.end);
    for (const Slice& slice : answer.slices) {
      times.insert(slice.time);
      auto [left, right] = std::ranges::minmax(slice.places);
      // A row may be the mean over a cell that goes on beyond it.
      const double spacing = (right - left) / static_cast<double>(slice.places.size());
      reach = {std::min(reach.left, left - spacing), std::max(reach.right, right + spacing)};
      if (case_.exact && !case_.periodic)
        widen_solution({left - spacing, right + spacing}, slice.time);
    }
  }
  if (case_.exact) {
    fit_solution(times, accuracy);
    return;
  }
  // What a chosen domain must hold is not to depend on how good the answers are.
  if (case_.has_chosen_domain) case_.domain.left = given_.left = asked.domain.left;
  if (at_y) case_.domain.right = given_.right = asked.domain.right;  // labels count from there
  const Mesh mesh = case_.problem_on(1).mesh;
  labels_ = {mesh.left(), mesh.right()};
  if (!case_.periodic) widen_pulse(reach);
  solve_pulse(times, accuracy);
  const auto has_slopes = [](const Answer& answer) {
    return std::ranges::any_of(answer.names, [](const std::string& name) {
      return name == "rho" || name.starts_with('z');
    });
  };
  if (std::ranges::any_of(answers, has_slopes)) allow_for_slopes();
}

void Truth::fit_solution(const std::set<double>& times, double accuracy) {
  for (const double time : times) {
    stop_if_requested();
    const Errors missed = errors(
        profiles_.emplace(time, exact_at(time, accuracy / 10)).first->second, case_.exact.value());
    for (const auto& [name, norms] : missed) {
      if (name != "rho") uncertainty_ = std::max(uncertainty_, 2 * norms.linf);
    }
  }
  if (uncertainty_ > accuracy) shortfall_ = "that is the round-off of the exact solution";
}

void Truth::solve_pulse(const std::set<double>& times, double accuracy) {
  case_.times.assign(times.begin(), times.end());
  ProgressMeter meter(nullptr);
  SolveResult solved = case_.solver().finish({.progress = [&](const SolveProgress& at) {
    stop_if_requested();
    meter.show(at.stage, at.fraction);
  }});
  for (Snapshot& now : solved.snapshots) profiles_.emplace(now.time, std::move(now));
  uncertainty_ = solved.error_estimate + case_.samples.uncertainty;
  shortfall_ = solved.shortfall;
  if (case_.samples.uncertainty > std::max(accuracy, solved.error_estimate))
    shortfall_ = "the initial data are that uncertain";
}

// The estimate covers only x and the fields. A looser solve shows at least how far their slopes,
// which are rho and the source of z, may be off.
void Truth::allow_for_slopes() {
  Case loose = case_;
  loose.accuracy = truth_margin * case_.accuracy.value_or(default_accuracy);
  const SolveResult solved =
      loose.solver().finish({.progress = [](const SolveProgress& /*at*/) { stop_if_requested(); }});
  for (const Snapshot& now : solved.snapshots) {
    const Snapshot& tight = at(now.time);
    for (std::size_t cell = 0; cell < tight.mesh().cells(); ++cell) {
      for (const double xi : {-0.999, -0.5, 0.0, 0.5, 0.999}) {
        const Point a = tight.at(cell, xi);
        const Point b = now.at(tight.mesh().point(cell, xi));
        uncertainty_ =
            std::max(uncertainty_, std::abs(a.rho - b.rho) + case_.equation.distance(a.q_y, b.q_y));
      }
    }
  }
}

/// So that a stray row costs little. A pulse has died away long before.
double Truth::most_growth() const { return std::max(10 * (given_.right - given_.left), 2e4); }

// The field is zero to the right. To the left it is known only if the pulse was not cut off there.
void Truth::widen_pulse(Interval reach) {
  const Pulse& pulse = case_.pulse.value();
  const double faint = std::max(case_.accuracy.value_or(0) / 10, 1e-15 * pulse.peak());
  if (at_y_) reach.left += given_.left - labels_.left;
  if (reach.left < given_.left &&
      (pulse.left() < given_.left || case_.equation.largest_modulus(pulse(pulse.left())) <= faint))
    case_.domain.left =
        std::max(reach.left - 1e-3 * (given_.right - given_.left), given_.left - most_growth());
  if (!at_y_ && reach.right > given_.right && pulse.size_beyond(given_.right) <= faint)
    case_.domain.right = std::min(reach.right, given_.right + most_growth());
}

void Truth::widen_solution(Interval reach, double time) {
  const auto place = [&](double y) { return at_y_ ? y : case_.exact.value().at(y, time).x; };
  Interval& domain = case_.domain;
  // Some way beyond the rows, since a loop out there can reach back to them.
  const double step = (given_.right - given_.left) / 8;
  while (place(domain.left) > reach.left - step && domain.left > given_.left - most_growth())
    domain.left -= std::max(step, (given_.left - domain.left) / 8);
  while (place(domain.right) < reach.right + step && domain.right < given_.right + most_growth())
    domain.right += std::max(step, (domain.right - given_.right) / 8);
}

Point Truth::at(double y, double time) const {
  if (case_.exact) return case_.exact->at(y, time);
  const Snapshot& now = at(time);
  const Mesh& mesh = now.mesh();
  const double periods = now.periodic ? std::floor((y - mesh.left()) / mesh.length()) : 0;
  const double inside = std::clamp(y - periods * mesh.length(), mesh.left(), mesh.right());
  Point point = now.at(inside);
  point.x += now.periodic ? periods * (now.x(mesh.right()) - now.x(mesh.left())) : y - inside;
  const double c = case_.equation.c;
  if (now.z.empty()) point.z[0] = std::atan2(c * point.q_y[0], c * point.rho - (c - 1)) / c;
  return point;
}

// A mesh may move with the labels, or stay where it is in x.
Interval Truth::domain(double time, bool at_y) const {
  if (at_y) return labels_;
  const auto [left, right] = std::minmax({at(time).x(labels_.left), at(time).x(labels_.right)});
  if (case_.periodic) return {given_.left, given_.left + right - left};
  return {std::min(left, given_.left), std::max(right, given_.right)};
}

Snapshot Truth::exact_at(double time, double accuracy) const {
  Snapshot now = snapshot_of(case_.exact.value(), case_.domain, time, accuracy);
  now.periodic = case_.periodic;
  return now;
}

// A pulse's labels drift to the left, out of the box on which a solver in x has it.
Interval Truth::wanted(double time) const {
  if (case_.exact || case_.periodic || at_y_) return labels_;
  const std::vector<double> crossings = at(time).x.crossings(given_.left);
  return {std::max(labels_.left, crossings.empty() ? labels_.left : crossings.front()),
          labels_.right};
}

std::function<Snapshot(double)> Truth::from(double earliest) const {
  if (case_.exact) return [this](double time) { return exact_at(time, rough_accuracy); };
  Case rough = case_;
  rough.accuracy = std::max(rough_accuracy, case_.accuracy.value_or(0));
  rough.times = {earliest};
  const auto run = std::make_shared<Simulation>(run_to_end(rough));
  return [run, saved = run->save()](double time) {
    run->restore(saved);
    run->advance_to(time, [](double /*time*/) { stop_if_requested(); });
    return run->snapshot();
  };
}

}  // namespace shortpulse::harness
