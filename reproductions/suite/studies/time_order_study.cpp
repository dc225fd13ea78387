// The error in time alone, on a fixed mesh, against the integrator's declared order.
#include <fmt/format.h>

#include "suite/studies/step_refinement.hpp"

namespace shortpulse::harness {
namespace {

void tabulate_time_orders(Study& study) {
  const auto results = measure_members(study, refine_steps);
  Table table{
      .caption =
          "The error in time alone: the L² distance of the fields at the end from those of the "
          "same "
          "scheme and mesh with no time error. A dash is at round-off, or has no step before it.",
      .columns = columns_named({"run", "step", "error", "order"}),
      .keys = 2};
  Figure figure{.columns = 3};
  std::map<std::string, std::size_t> colours;
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Member& member = study.members[i];
    const std::string name = study.kind->name(member);
    const Method& method = member.solved.method;
    const std::string curve = member.named(member.label_or(promises_in_time(method).name));
    Series& series =
        figure.panel({method.scheme, {"step", true, {}, true}, {"L2 error in time", true}})
            .curve(curve, Series::Style::points);
    series.colour = colours.emplace(curve, colours.size()).first->second;
    for (std::size_t level = 0; level < results[i].runs.size(); ++level) {
      Measurement error = results[i].runs[level].error;
      const double step = results[i].runs[level].solved.method.step;
      error.name = fmt::format("{} step {:.9g}", name, step);
      study.record(member, error);
      table.rows.push_back({{member.named(name)},
                            {fmt::format("{:.3g}", step), fmt::format("{:.15g}", step)},
                            Cell::number(error.value),
                            Cell::order(results[i].order_at(level))});
      series.x.push_back(step);
      series.y.push_back(error.value);
    }
    expect_order_in_time(study, member, results[i]);
  }
  study.add_table(table);
  figure.columns = std::min(figure.columns, figure.panels.size());
  study.add_figure(std::move(figure));
}

}  // namespace

const Kind& time_order_study() {
  static const Kind kind{
      .run_keys = {"steps", "order"},
      .complete = use_shortest_step,
      .check = check_step_refinement,
      .name = [](const Member& member) { return member.label_or(stepping_name(member)); },
      .perform = tabulate_time_orders};
  return kind;
}

}  // namespace shortpulse::harness
