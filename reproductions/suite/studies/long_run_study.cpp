// Drift and error against time, for each integrator.
#include <fmt/format.h>

#include <cmath>
#include <shortpulse/parallel.hpp>

#include "suite/studies/conservation.hpp"

namespace shortpulse::harness {
namespace {

const std::string& integrator_of(const Member& member) {
  return integrator_names().at(static_cast<std::size_t>(member.solved.method.integrator));
}

std::string long_run_name(const Member& member) {
  return member.label() + " " + integrator_of(member);
}

void check_long_run(const Member& member) {
  check_history(member);
  (void)exact_solution(member.solved);
  if (promises(member.solved.method).keeps.empty())
    member.solved.document.at("scheme").refuse("this study needs a scheme that keeps an invariant");
}

void follow_long_runs(Study& study) {
  constexpr std::size_t looks = 50;
  const auto histories = parallel_map(study.members, [](const Member& member) {
    return record_history(member.solved, looks, true);
  });
  Table table{.caption = "The largest drift of the kept invariant, and the error at the end.",
              .keys = 2};
  table.columns = columns_named(
      {"run", "integrator", "steps", "right-hand sides", "relative drift", "error in u"});
  Figure figure{.columns = 2};
  for (std::size_t i = 0; i < histories.size(); ++i) {
    const Member& member = study.members[i];
    const Method& method = member.solved.method;
    const History& history = histories[i];
    const std::string label = member.named(member.label());
    const std::string& integrator = integrator_of(member);
    const std::string kept = promises(method).keeps;
    const auto colour = static_cast<std::size_t>(method.integrator);
    figure.panel({label, {"t"}, {"relative drift of " + kept, true}, {}, true})
        .series.push_back({integrator, history.times, history.relative_drift(kept), {}, colour});
    figure.panel({label, {"t"}, {"largest error in u", true}, {}, true})
        .series.push_back({integrator, history.times, history.errors, {}, colour});

    const double drift = history.largest_drift(kept) / std::abs(history.at_end.at(kept).initial);
    table.rows.push_back({{label},
                          {integrator},
                          {std::to_string(history.statistics.steps)},
                          {std::to_string(history.statistics.rhs_evaluations)},
                          Cell::number(drift),
                          Cell::number(history.errors.back())});
    const std::string name = long_run_name(member);
    study.record(member, {name + " relative drift", drift});
    for (std::size_t at = 9; at < looks; at += 10) {
      // Round-off shifts the wave's speed, and so grows into an error in proportion to the time.
      study.record(member, {fmt::format("{} error at t = {:g}", name, history.times[at]),
                            history.errors[at], 1e-13 * history.times[at]});
    }
    if (method.integrator == Integrator::conservative)
      study.expect(member, kept_to_round_off(member.label_or(method.scheme), kept, drift));
  }
  study.add_table(table);
  study.add_figure(std::move(figure));
}

}  // namespace

const Kind& long_run_study() {
  static const Kind kind{
      .check = check_long_run, .name = long_run_name, .perform = follow_long_runs};
  return kind;
}

}  // namespace shortpulse::harness
