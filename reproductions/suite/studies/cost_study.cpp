// Error against work, as the cells or the steps are refined. The counts of right-hand sides are
// stored. The times belong to the machine, so they are only drawn.
#include <fmt/format.h>

#include <ctime>

#include "suite/studies/refinement.hpp"
#include "suite/studies/step_refinement.hpp"

namespace shortpulse::harness {
namespace {

bool refines_steps(const Member& member) { return member.settings.has("steps"); }

struct Priced {
  Case solved;
  Statistics statistics;
  Measurement error;
};

struct Costs {
  std::vector<Priced> runs{};
  Refinement in_space{};
  StepRefinement in_time{};
};

void complete_cost(Member& member, std::size_t index) {
  if (member.settings.has("cells") == refines_steps(member))
    member.settings.refuse("a study of cost needs either `cells` or `steps`");
  (refines_steps(member) ? use_shortest_step : use_finest_mesh)(member, index);
}

void check_cost(const Member& member) {
  require_time_to_pass(member);
  if (member.solved.scheme().is_collocation())
    member.solved.document.at("scheme").refuse("collocation has no right-hand sides to count");
  (refines_steps(member) ? check_step_refinement : check_refinement)(member);
}

std::string cost_name(const Member& member) {
  const Method& method = member.solved.method;
  return member.label_or(refines_steps(member)
                             ? stepping_name(member)
                             : fmt::format("{} P{}", method.scheme, method.degree));
}

/// One plain form makes them all plain, so that like is compared with like.
bool choose_plain_forms(Study& study) {
  const auto is_plain = [](const Member& member) { return member.solved.method.plain; };
  const auto first = std::ranges::find_if(study.members, is_plain);
  if (first == study.members.end()) return false;
  const std::string why =
      fmt::format("{} runs as a plain form, and a study of cost compares like with like",
                  first->solved.method.scheme);
  for (Member& member : study.members) {
    if (!is_plain(member) && member.document.has("plain")) member.document.at("plain").refuse(why);
    if (!member.solved.scheme().has_plain_form)
      member.solved.document.at("scheme").refuse("has no plain form, but " + why);
    member.plain = member.solved.method.plain = true;
  }
  return true;
}

Costs costs_of(const Member& member) {
  Costs costs;
  if (refines_steps(member)) {
    costs.in_time = refine_steps(member);
    for (const auto& [solved, statistics, error] : costs.in_time.runs)
      costs.runs.push_back({solved, statistics, error});
    return costs;
  }
  const WantedErrors wanted = wanted_by(member);
  const Refinement given = run_meshes(member, wanted);
  costs.in_space = with_orders(member, given, wanted);  // time error is part of what work buys
  for (const RunErrors& run : given.runs) {
    Measurement error{.scale = 0};
    for (const std::string& field : run.solved.equation.fields) {
      error.value = std::hypot(error.value, run.errors.at(field).l2);
      error.floor = std::hypot(error.floor, run.floors.measured().at(field).l2);
    }
    costs.runs.push_back({run.solved, run.statistics, error});
  }
  return costs;
}

/// Another processor may take a step more to meet a tolerance, or iterate a little longer.
Measurement count_of(const Priced& run, std::string name) {
  const Method& method = run.solved.method;
  const auto count = static_cast<double>(run.statistics.rhs_evaluations);
  if (method.has_fixed_step() && method.integrator != Integrator::conservative)
    return {std::move(name), count, count, 0, 0};
  return {std::move(name), count, count, 2 * count / static_cast<double>(run.statistics.steps),
          0.1};
}

double thread_seconds() {
  std::timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// Of the steps alone. The least of a few runs is the one that was least disturbed.
double seconds_for(const Case& solved) {
  double least = HUGE_VAL;
  const double start = thread_seconds();
  for (int tries = 0; tries < 5 && thread_seconds() - start < 0.2; ++tries) {
    Simulation run = start_run(solved);
    const double before = thread_seconds();
    for (const double time : solved.times) advance(run, time);
    least = std::min(least, thread_seconds() - before);
  }
  return least;
}

bool all_refine_steps(const Study& study) {
  const bool in_time = refines_steps(study.members.front());
  for (const Member& member : study.members) {
    if (refines_steps(member) != in_time)
      member.settings.refuse("the runs of one study must all refine `cells`, or all `steps`");
  }
  return in_time;
}

/// The step or the cells.
Cell level_of(const Case& solved, bool in_time) {
  if (!in_time) return {std::to_string(solved.cells), std::to_string(solved.cells)};
  return {fmt::format("{:.3g}", solved.method.step), fmt::format("{:.15g}", solved.method.step)};
}

void tabulate_costs(Study& study) {
  const bool in_time = all_refine_steps(study);
  const char* const form = choose_plain_forms(study) ? "plain forms" : "kernels";
  const auto results = measure_members(study, costs_of);
  Table table{
      .caption = fmt::format("The work for an error, with all schemes as {}. The error is that of "
                             "the fields at the end, in L²{}.",
                             form, in_time ? ", and in time alone" : ""),
      .columns = columns_named({"run", in_time ? "step" : "N", "right-hand sides", "error"}),
      .keys = 2};
  const Axis error_axis{in_time ? "L2 error in time" : "L2 error", true};
  Panel counts{fmt::format("counted, as {}", form),
               {in_time ? "right-hand sides" : "right-hand sides × cells", true, {}, true},
               error_axis};
  Panel times{fmt::format("timed, as {}", form), {"CPU seconds", true, {}, true}, error_axis};
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Member& member = study.members[i];
    const std::string curve = member.named(cost_name(member));
    for (const Priced& run : results[i].runs) {
      const auto cells = static_cast<double>(run.solved.cells);
      const double level = in_time ? run.solved.method.step : cells;
      const std::string name =
          fmt::format("{} {}{:.9g}", cost_name(member), in_time ? "step " : "N", level);
      const Measurement count = count_of(run, name + " right-hand sides");
      Measurement error = run.error;
      error.name = name + " error";
      study.record(member, count);
      study.record(member, error);
      table.rows.push_back({{curve},
                            level_of(run.solved, in_time),
                            {std::to_string(run.statistics.rhs_evaluations)},
                            Cell::number(error.value)});
      for (const auto& [panel, work] : {std::pair{&counts, count.value * (in_time ? 1 : cells)},
                                        {&times, seconds_for(run.solved)}}) {
        Series& series = panel->curve(curve, Series::Style::points);
        series.x.push_back(work);
        series.y.push_back(error.value);
      }
    }
    if (in_time) {
      expect_order_in_time(study, member, results[i].in_time);
    } else {
      expect_orders(study, member, results[i].in_space);
    }
  }
  study.add_table(table);
  study.add_figure({.columns = 2, .panels = {counts, times}});
}

}  // namespace

const Kind& cost_study() {
  static const Kind kind{.run_keys = {"cells", "steps", "order"},
                         .complete = complete_cost,
                         .check = check_cost,
                         .name = cost_name,
                         .perform = tabulate_costs,
                         .compares_schemes = true};
  return kind;
}

}  // namespace shortpulse::harness
