// The error achieved against the accuracy asked for, with the settings that `run` would choose;
// and, over many trials, the error of one unchecked run against its tolerance.
#include <algorithm>
#include <random>
#include <shortpulse/parallel.hpp>

#include "common/convergence/measure.hpp"
#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "suite/studies/criteria.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {
namespace {

constexpr double tight_tolerance = 1e-13;

struct Outcome {
  double asked = 0;
  double estimate = 0;
  double error = 0;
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

Outcome outcome_of(const Member& member) {
  const Case& solved = member.solved;
  const SolveResult run = solved.solver().finish(heeding_signals());
  Outcome outcome{solved.level(), run.error_estimate};
  if (!solved.exact) {
    Simulation tight(solved.problem_on(0), {.scheme = "collocation", .tolerance = tight_tolerance});
    for (const Snapshot& now : run.snapshots) {
      tight.advance_to(now.time, [](double /*time*/) { stop_if_requested(); });
      outcome.error = criteria::worse(outcome.error, distance(now, tight.snapshot(), {}));
    }
    return outcome;
  }
  for (const Snapshot& now : run.snapshots) {
    for (const auto& [name, norms] : errors(now, *solved.exact)) {
      if (name == "x" || std::ranges::count(solved.equation.fields, name) > 0)
        outcome.error = criteria::worse(outcome.error, norms.linf);
    }
  }
  return outcome;
}

std::string label_of(const Member& member) {
  if (!member.settings.has("draw")) return member.label();
  return member.label() + " of " + member.solved.equation.name;
}

std::string shown_label(const Member& member) {
  return member.named(label_of(member).empty() ? "the run" : label_of(member));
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

void judge_estimates(Study& study, const std::vector<Outcome>& outcomes) {
  std::optional<std::size_t> worst;
  const auto ratio = [&](std::size_t i) { return outcomes[i].error / outcomes[i].estimate; };
  bool holds = true;
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    if (!criteria::can_estimate(outcomes[i].asked)) continue;
    holds = holds && criteria::is_estimated(outcomes[i].error, outcomes[i].estimate);
    if (!worst || ratio(i) > ratio(*worst)) worst = i;
  }
  if (!worst) return;
  const std::string run =
      fmt::format("{} at {:.0e}", shown_label(study.members[*worst]), outcomes[*worst].asked);
  study.findings.push_back(
      {"above round-off, no error exceeds its estimate", holds,
       fmt::format("the largest is {:.2g} of it, for {}", ratio(*worst), run)});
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
    run.advance_to(drawn.end, [](double /*time*/) { stop_if_requested(); });
    return run.snapshot();
  };
  const double share = static_cast<double>(trial) / static_cast<double>(trials_of(member) - 1);
  const double tolerance = 1e-11 * std::pow(1e4, share);
  return distance(end_at(tolerance), end_at(tight_tolerance), {}) / tolerance;
}

void tabulate_trials(Study& study) {
  Table table{.caption = "The error of one run over its tolerance, which is from 1e-11 to 1e-7.",
              .keys = 2};
  table.columns = columns_named({"run", "trials", "median", "90%", "99%", "worst"});
  std::size_t draws = study.members.size();
  for (const Member& member : study.members) {
    std::vector<double> ratios(trials_of(member));
    if (ratios.empty()) continue;
    parallel_for(ratios.size(),
                 [&](std::size_t i) { ratios[i] = error_in_tolerances(member, i, draws + i); });
    draws += ratios.size();
    const auto percentile = [&](std::size_t percent) {
      return criteria::percentile(ratios, percent);
    };
    const std::string label = member.named(label_of(member));
    table.rows.push_back({{label}, {std::to_string(ratios.size())}});
    for (const std::size_t percent : {50, 90, 99, 100})
      table.rows.back().push_back(Cell::number(percentile(percent)));
    study.findings.push_back({label + ": 99% of the errors are under 150 tolerances",
                              criteria::follows_tolerance(percentile(99)),
                              fmt::format("they are under {:.2g}", percentile(99))});
  }
  if (table.rows.empty()) return;
  study.sheets.front().tables.push_back(table);
  study.add_float("-tolerance", table);
}

void tabulate_accuracy(Study& study) {
  const auto outcomes = parallel_map(study.members, outcome_of);
  Table table{.caption = "The largest error in the fields and in x, over all output times.",
              .keys = 2};
  table.columns = columns_named({"run", "accuracy", "estimate", "error"});
  Panel panel{"", {"accuracy asked for", true}, {"largest error", true}, {}, true};
  std::map<std::string, Finding> findings;
  std::set<double> levels;
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    const Member& member = study.members[i];
    const std::string label = shown_label(member);
    const auto [asked, estimate, error] = outcomes[i];
    Series& series = member.solved.exact ? panel.curve(label, Series::Style::points)
                                         : panel.curve("a pulse", Series::Style::rings);
    series.x.push_back(asked);
    series.y.push_back(error);
    levels.insert(asked);
    const Finding claim{label + ": neither the error nor its estimate exceeds the accuracy", true};
    Finding& finding = findings.try_emplace(label, claim).first->second;
    finding.holds = finding.holds && criteria::meets_accuracy(error, estimate, asked);
    finding.evidence +=
        fmt::format("{}{:.0e} for {:.0e}", finding.evidence.empty() ? "" : ", ", error, asked);
    table.rows.push_back(
        {{label}, Cell::number(asked), Cell::number(estimate), Cell::number(error)});
    // Round-off moves the mesh and the steps, and so the error, but not by this much.
    study.record(member, {accuracy_name(member), error, std::max(asked / 20, 8e-13), 0, 2});
  }
  judge_estimates(study, outcomes);
  for (const auto& entry : findings) study.findings.push_back(entry.second);
  const std::vector all(levels.begin(), levels.end());
  panel.series.push_back({"the accuracy", all, all, Series::Style::exact});
  study.add_table(table);
  tabulate_trials(study);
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
