// The error against the degree, on a fixed mesh.
#include <fmt/format.h>

#include "suite/studies/study.hpp"

namespace shortpulse::harness {
namespace {

std::string degree_name(const Member& member) {
  return fmt::format("{} P{}", member.label(), member.solved.method.degree);
}

void check_degrees(const Member& member) {
  (void)exact_solution(member.solved);
  (void)member.settings.at("reaches").positive();
  if (member.settings.real_or("floor", 0) < 0)
    member.settings.at("floor").refuse("must not be negative");
  if (member.solved.accuracy)
    member.solved.document.at("accuracy").refuse("this study needs mesh.cells, and no accuracy");
}

/// The largest error in each field. Time error is taken out if it hides what the study asks for.
std::vector<Measurement> largest_errors(const Member& member, bool is_judged) {
  const Names& fields = member.solved.equation.fields;
  const TruthScales& truth = *member.truth;
  RunErrors run = errors_of(member.solved, truth, {fields});
  const bool misses = std::ranges::any_of(fields, [&](const std::string& field) {
    return run.errors.at(field).linf > member.settings.at("reaches").real();
  });
  if (is_judged && misses && !member.sets_time_error())
    run = without_time_error(run, truth, {fields}).value_or(run);
  std::vector<Measurement> all;
  for (const std::string& field : fields) {
    const double floor =
        std::max(run.floors.of_truth().at(field).linf, member.settings.real_or("floor", 0));
    all.push_back({.name = degree_name(member) + (all.empty() ? "" : " in v"),
                   .value = run.errors.at(field).linf,
                   .floor = floor,
                   .measured_floor = [floors = run.floors, field] {
                     return floors.measured().at(field).linf;
                   }});
  }
  return all;
}

void tabulate_degrees(Study& study) {
  const auto goal_of = [](const Member& member) {
    return std::pair(member.named(member.label()), member.settings.at("reaches").real());
  };
  std::map<std::pair<std::string, double>, int> highest;
  for (const Member& member : study.members)
    highest[goal_of(member)] = std::max(highest[goal_of(member)], member.solved.method.degree);
  const auto is_highest = [&](const Member& member) {
    return member.solved.method.degree == highest.at(goal_of(member));
  };
  const auto measured = measure_members(
      study, [&](const Member& member) { return largest_errors(member, is_highest(member)); });
  Pivot table({"degree"}, {}, "The largest error in the fields at the end.");
  Panel panel{"", {"degree"}, {"largest error", true}};
  for (std::size_t i = 0; i < measured.size(); ++i) {
    const Member& member = study.members[i];
    const int degree = member.solved.method.degree;
    const auto [name, target] = goal_of(member);
    double largest = 0;
    for (const Measurement& error : measured[i]) {
      study.record(member, error);
      largest = worse(largest, error.value);
    }
    const std::string curve = name.empty() ? "error" : name;
    Series& series = panel.curve(curve, Series::Style::points);
    series.x.push_back(degree);
    series.y.push_back(largest);
    table.add({{"degree", fmt::format("P{}", degree)}}, curve, Cell::number(largest));
    // The study has set this limit, so no floor excuses an error that is over it.
    if (is_highest(member)) {
      study.expect(member,
                   fmt::format("{} has an error under {:g} at P{}", member.label_or("the run"),
                               target, degree),
                   stays_under(target, {"the error", largest}));
    }
  }
  study.add_table(table.table());
  study.add_figure({.panels = {panel}});
}

}  // namespace

const Kind& degree_study() {
  static const Kind kind{.run_keys = {"reaches", "floor"},
                         .check = check_degrees,
                         .name = degree_name,
                         .perform = tabulate_degrees,
                         .binds_its_scheme = "its limits on the error are those of its own scheme"};
  return kind;
}

}  // namespace shortpulse::harness
