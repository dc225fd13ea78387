// The error achieved against the accuracy asked for, with the settings that `run` would choose;
// and, over many trials, the error of one unchecked run against its tolerance.
#include <random>
#include <shortpulse/parallel.hpp>

#include "common/io/failure.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {
namespace {

constexpr double tight_tolerance = 1e-13;

struct Achieved {
  double estimate = 0;
  double error = 0;
  double floor = 0;  ///< the truth's own error
};

/// Gives the parameters under `draw` their values, which are the same with every standard library.
void draw_parameters(Member& member, std::size_t index) {
  const Value& settings = member.settings;
  if (!settings.has("draw")) return;
  std::mt19937 random(settings.at("seed").whole(0, 1'000'000'000) + index);
  settings.at("draw").for_each_leaf([&](const std::string& name, const Value& range) {
    const std::vector<double> ends = range.reals();
    if (ends.size() != 2) range.refuse("a range needs two numbers");
    const double share = static_cast<double>(random()) / std::mt19937::max();
    Value drawn = Value::of(std::lerp(ends[0], ends[1], share));
    drawn.place = range.place;
    member.document.set("parameters." + name, drawn);
  });
}

/// The truth is the exact solution, or else a run that is as accurate as can be had.
Achieved achieved_by(const Member& member) {
  const Case& solved = member.solved;
  const SolveResult run = solved.solver().finish(heeding_signals());
  Achieved achieved{run.error_estimate};
  if (solved.exact) {
    const TruthScales truth = scales_of(solved);
    for (const Snapshot& now : run.snapshots) {
      for (const auto& [name, norms] : errors(now, *solved.exact)) {
        if (name != "x" && std::ranges::count(solved.equation.fields, name) == 0) continue;
        achieved.error = worse(achieved.error, norms.linf);
        achieved.floor = std::max(achieved.floor, 20 * truth.noise.at(name));
      }
    }
    return achieved;
  }
  Case tight = solved;
  if (solved.is_periodic()) {
    tight.method = {.scheme = stable_scheme(solved.route()).name};
    tight.accuracy = std::max(1e-4 * solved.level(), 10 * tight_tolerance);
  } else {
    tight.accuracy.reset();
    tight.method = {.scheme = "collocation", .tolerance = tight_tolerance};
  }
  // Each route has labels of its own, so the truth starts from the run's problem.
  Simulation truth =
      tight.accuracy ? start_run(tight) : Simulation(solved.problem_on(0), tight.method);
  achieved.floor = tight.accuracy.value_or(10 * tight_tolerance);
  for (const Snapshot& now : run.snapshots) {
    advance(truth, now.time);
    achieved.error = worse(achieved.error, distance(now, truth.snapshot(), {}));
  }
  return achieved;
}

std::string label_of(const Member& member) {
  if (!member.settings.has("draw")) return member.label();
  return member.label() + " of " + member.solved.equation.name;
}

std::string accuracy_name(const Member& member) {
  return fmt::format("{} at {:.0e}", label_of(member), member.solved.level());
}

std::size_t trials_of(const Member& member) {
  return member.settings.has("trials") ? member.settings.at("trials").whole(2, 10'000) : 0;
}

void check_accuracy(const Member& member) {
  if (trials_of(member) > 0 && !(member.settings.has("draw") && member.solved.adapts_mesh()))
    member.settings.at("trials").refuse("needs parameters to draw, and the scheme collocation");
  if (!member.solved.accuracy)
    member.document.at("mesh").refuse("this study needs an accuracy, in place of the cells");
}

/// The error at the end, in tolerances, for one draw of the member's parameters. The tolerances of
/// its trials rise evenly in their logarithm, from 1e-11 to 1e-7.
double error_in_tolerances(Member member, std::size_t trial, std::size_t draw) {
  draw_parameters(member, draw);
  const Case drawn = member.read(member.document);
  const Problem problem = drawn.problem_on(0);
  const auto end_at = [&](double tolerance) {
    Simulation run(problem,
                   {.scheme = "collocation", .tolerance = tolerance, .horizon = drawn.end});
    advance(run, drawn.end);
    return run.snapshot();
  };
  const double share = static_cast<double>(trial) / static_cast<double>(trials_of(member) - 1);
  const double tolerance = 1e-11 * std::pow(1e4, share);
  return distance(end_at(tolerance), end_at(tight_tolerance), {}) / tolerance;
}

/// In rising order.
std::vector<double> trials_for(const Member& member, std::size_t first_draw) {
  std::vector<double> ratios(trials_of(member));
  parallel_for(ratios.size(), [&](std::size_t i) {
    const double ratio = error_in_tolerances(member, i, first_draw + i);
    ratios[i] = std::isnan(ratio) ? HUGE_VAL : ratio;
  });
  std::ranges::sort(ratios);
  return ratios;
}

void tabulate_accuracy(Study& study) {
  std::vector<std::size_t> first_draws{study.members.size()};
  for (const Member& member : study.members)
    first_draws.push_back(first_draws.back() + trials_of(member));
  const auto results = measure_members(study, [&](const Member& member) {
    return std::pair(achieved_by(member),
                     trials_for(member, first_draws[&member - study.members.data()]));
  });
  Table table{.caption = "The largest error in the fields and in x, over all output times.",
              .columns = columns_named({"run", "accuracy", "estimate", "error"}),
              .keys = 2};
  Table trials{.caption = "The error of one run over its tolerance, which is from 1e-11 to 1e-7.",
               .columns = columns_named({"run", "trials", "median", "90%", "99%", "worst"}),
               .keys = 2};
  Panel panel{"", {"accuracy asked for", true}, {"largest error", true}};
  std::set<double> levels;
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Member& member = study.members[i];
    const std::string own = label_of(member).empty() ? "the run" : label_of(member);
    const std::string label = member.named(own);
    const double asked = member.solved.level();
    const auto [estimate, error, floor] = results[i].first;
    Series& series = member.solved.exact ? panel.curve(label, Series::Style::points)
                                         : panel.curve("a pulse", Series::Style::rings);
    series.x.push_back(asked);
    series.y.push_back(error);
    levels.insert(asked);
    table.rows.push_back(
        {{label}, Cell::number(asked), Cell::number(estimate), Cell::number(error)});
    // Round-off moves the mesh and the steps, and so the error, but not by this much.
    study.record(
        member, {accuracy_name(member), error, asked, std::max(member.solved.scatter(), floor), 0});
    const std::string run = fmt::format("{} at {:.0e}", own, asked);
    study.expect(member, run + ": neither the error nor its estimate exceeds the accuracy",
                 stays_under(1, {"the error", worse(error, estimate), asked}));
    study.expect(member, run + ": the error does not exceed its estimate",
                 stays_under(1, {"the error", error, estimate, floor}));

    const std::vector<double>& ratios = results[i].second;
    if (ratios.empty()) continue;
    const auto percentile = [&](std::size_t percent) {
      return ratios[(percent * ratios.size() + 99) / 100 - 1];
    };
    trials.rows.push_back({{label}, {std::to_string(ratios.size())}});
    for (const std::size_t percent : {50, 90, 99, 100})
      trials.rows.back().push_back(Cell::number(percentile(percent)));
    study.expect(member, own + ": 99% of the errors are under 150 tolerances",
                 stays_under(150, {"an error", percentile(99)}));
  }
  const std::vector all(levels.begin(), levels.end());
  panel.series.push_back({"the accuracy", all, all, Series::Style::exact});
  study.add_table(table);
  if (!trials.rows.empty()) study.sheets.front().tables.push_back(trials);
  study.add_float("-tolerance", trials);
  study.add_figure({.panels = {panel}});
}

}  // namespace

const Kind& accuracy_study() {
  static const Kind kind{.run_keys = {"draw", "seed", "trials"},
                         .complete = draw_parameters,
                         .check = check_accuracy,
                         .name = accuracy_name,
                         .perform = tabulate_accuracy,
                         .binds_its_scheme = "it is about the error estimate of its own scheme"};
  return kind;
}

}  // namespace shortpulse::harness
