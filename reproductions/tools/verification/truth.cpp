#include "tools/verification/truth.hpp"

#include <algorithm>
#include <set>
#include <shortpulse/comparison.hpp>

#include "common/convergence/measure.hpp"
#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "common/io/progress.hpp"

namespace shortpulse::harness {
namespace {

/// The domain grows by at most this many of its lengths, so that a stray row costs little.
constexpr double widest_growth = 10;
constexpr double rough_accuracy = 1e-7;

}  // namespace

UserCase read_problem(const CaseSource& source) {
  Value document = source.document;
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
  return read_user_case(with_accuracy(document, default_accuracy), source.folder);
}

Truth::Truth(const UserCase& asked, const std::vector<Answer>& answers, double accuracy)
    : case_(at_accuracy(asked, accuracy)), given_(case_.domain), labels_(case_.domain) {
  std::set<double> times;
  Interval reach{HUGE_VAL, -HUGE_VAL};
  for (const Answer& answer : answers) {
    for (const Slice& profile : answer.profiles) {
      times.insert(profile.time);
      const auto [left, right] = std::ranges::minmax(profile.x);
      reach = {std::min(reach.left, left), std::max(reach.right, right)};
      if (case_.exact && !case_.periodic) widen_solution(profile);
    }
  }
  if (case_.exact) {
    for (const double time : times) {
      stop_if_requested();
      const Errors missed = errors(
          profiles_.emplace(time, exact_at(time, accuracy / 10)).first->second, *case_.exact);
      for (const auto& [name, norms] : missed) {
        if (name != "rho") uncertainty_ = std::max(uncertainty_, 2 * norms.linf);
      }
    }
    if (uncertainty_ > accuracy) shortfall_ = "that is the round-off of the exact solution";
    return;
  }
  // What a chosen domain must hold is not to depend on how good the answers are.
  if (case_.has_chosen_domain) case_.domain.left = given_.left = asked.domain.left;
  const Mesh mesh = case_.problem_on(1).mesh;
  labels_ = {mesh.left(), mesh.right()};
  if (!case_.periodic) widen_pulse(reach);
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

// The field is zero to the right. To the left it is known only if the pulse was not cut off there.
void Truth::widen_pulse(Interval reach) {
  const Pulse& pulse = case_.pulse.value();
  const double most = widest_growth * (given_.right - given_.left);
  const double faint = std::max(case_.accuracy.value_or(0) / 10, 1e-15 * pulse.peak());
  const double margin = 1e-3 * (given_.right - given_.left);
  if (reach.left < given_.left &&
      (pulse.left() < given_.left || case_.equation.largest_modulus(pulse(pulse.left())) <= faint))
    case_.domain.left = std::max(reach.left - margin, given_.left - most);
  if (reach.right > given_.right && pulse.size_beyond(given_.right) <= faint)
    case_.domain.right = std::min(reach.right, given_.right + most);
}

void Truth::widen_solution(const Slice& profile) {
  const auto [left, right] = std::ranges::minmax(profile.x);
  const double length = given_.right - given_.left;
  const auto x_at = [&](double y) { return case_.exact.value().at(y, profile.time).x; };
  Interval& domain = case_.domain;
  // Some way beyond the rows, since a loop out there can reach back to them.
  const double step = length / 8;
  while (x_at(domain.left) > left - step && domain.left > given_.left - widest_growth * length)
    domain.left -= step;
  while (x_at(domain.right) < right + step && domain.right < given_.right + widest_growth * length)
    domain.right += step;
}

Snapshot Truth::exact_at(double time, double accuracy) const {
  Snapshot now = snapshot_of(case_.exact.value(), case_.domain, time, accuracy);
  now.periodic = case_.periodic;
  return now;
}

// A pulse's labels drift to the left, out of the box on which a solver in x has it.
Interval Truth::wanted(double time) const {
  if (case_.exact || case_.periodic) return labels_;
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
