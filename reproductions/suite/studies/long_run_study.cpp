// Drift and error against time, for each integrator.
#include <fmt/format.h>

#include "suite/studies/conservation.hpp"

namespace shortpulse::harness {
namespace {

std::string integrator_of(const Member& member) {
  return promises_in_time(member.solved.method).name;
}

std::string long_run_name(const Member& member) {
  return member.label() + " " + integrator_of(member);
}

void check_long_run(const Member& member) {
  check_history(member);
  (void)exact_solution(member.solved);
  if (const Value* within = member.settings.find("within")) (void)within->positive();
  if (promises(member.solved.method).keeps.empty())
    member.solved.document.at("scheme").refuse("this study needs a scheme that keeps an invariant");
}

struct LongRun {
  TruthScales truth{};
  History history{};
  std::vector<double> times{};
  std::vector<Errors> errors{};
};

LongRun run_long(const Member& member) {
  const Case& solved = member.solved;
  LongRun run{scales_of(solved, 50)};
  run.history = follow_closely(solved, solved.method.step, [&](Simulation& at, double time) {
    run.times.push_back(time);
    run.errors.push_back(errors(at.snapshot(time), exact_solution(solved)));
  });
  return run;
}

/// Records and judges the errors, and returns the largest in any field at each time.
std::vector<double> largest_errors(Study& study, const Member& member, const LongRun& run) {
  const double share = member.settings.real_or("within", 0.1);
  std::vector<double> largest(run.times.size());
  for (const std::string& field : member.solved.equation.fields) {
    double worst = 0;
    for (std::size_t i = 0; i < run.times.size(); ++i) {
      const Measurement error{fmt::format("{} error{} at t = {:g}", long_run_name(member),
                                          field == "u" ? "" : " in v", run.times[i]),
                              run.errors[i].at(field).linf, run.truth.size.at(field),
                              run.truth.rough_floor(member.solved, field, run.times[i])};
      if (i % 10 == 9) study.record(member, error);
      largest[i] = worse(largest[i], error.value);
      worst = worse(worst, error.value);
    }
    study.expect(
        member,
        fmt::format("{} keeps {} within {:g}% of its peak", long_run_name(member), field,
                    100 * share),
        stays_under(share, {"the error", worst, run.truth.size.at(field),
                            run.truth.rough_floor(member.solved, field, member.solved.end)}));
  }
  return largest;
}

void follow_long_runs(Study& study) {
  const auto runs = measure_members(study, run_long);
  Table table{
      .caption = "The largest drift of the kept invariant, and the error in the fields at the end.",
      .keys = 2};
  table.columns = columns_named(
      {"run", "integrator", "steps", "right-hand sides", "relative drift", "error in u"});
  Figure figure{.columns = 2};
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Member& member = study.members[i];
    const Method& method = member.solved.method;
    const History& history = runs[i].history;
    const std::string label = member.named(member.label());
    const std::string integrator = integrator_of(member);
    const std::string kept = promises(method).keeps;
    const Course& course = history.invariants.at(kept);
    const double scale = course.scale > 0 ? course.scale : 1;
    const Measurement drift{long_run_name(member) + " relative drift",
                            course.largest_drift(kept).value / scale, 1, course.floor / scale};
    study.record(member, drift);
    study.observe(member.named(drift.name) + " initial", std::abs(course.at_end.initial) / scale);
    if (method.integrator == Integrator::conservative) {
      study.expect(member,
                   fmt::format("{} keeps {} under the conservative integrator",
                               member.label_or(method.scheme), kept),
                   stays_under_floor(drift));
    } else {
      expect_kept_in_time(study, member, member.label_or(method.scheme), history);
    }
    const std::vector<double> errors = largest_errors(study, member, runs[i]);
    if (member.solved.equation.fields.size() > 1) table.columns.back().label = "error in u or v";
    const auto colour = static_cast<std::size_t>(method.integrator);
    figure.panel({label, {"t"}, {"relative drift of " + kept, true}})
        .series.push_back({integrator, history.stops, course.relative_drifts(), {}, colour});
    figure.panel({label, {"t"}, {"largest error", true}})
        .series.push_back({integrator, runs[i].times, errors, {}, colour});
    table.rows.push_back({{label},
                          {integrator},
                          {std::to_string(history.statistics.steps)},
                          {std::to_string(history.statistics.rhs_evaluations)},
                          Cell::number(drift.value),
                          Cell::number(errors.back())});
  }
  study.add_table(table);
  study.add_figure(std::move(figure));
}

}  // namespace

const Kind& long_run_study() {
  static const Kind kind{.run_keys = {"within"},
                         .check = check_long_run,
                         .name = long_run_name,
                         .perform = follow_long_runs};
  return kind;
}

}  // namespace shortpulse::harness
