// The error achieved against the accuracy asked for, with the settings that `run` would choose.
#include <algorithm>
#include <random>
#include <shortpulse/parallel.hpp>

#include "common/convergence/measure.hpp"
#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {
namespace {

struct Outcome {
  double asked = 0;
  double estimate = 0;
  double error = 0;
};

/// Gives the parameters under `draw` their values, which are the same with every standard library.
void draw_parameters(std::vector<Member>& list) {
  std::mt19937 random;  // NOLINT(cert-msc32-c, cert-msc51-cpp): it is seeded below
  for (std::size_t i = 0; i < list.size(); ++i) {
    const Value& settings = list[i].settings;
    if (!settings.has("draw")) continue;
    random.seed(settings.at("seed").whole(0, 1'000'000'000) + i);
    for (const Value& range : settings.at("draw").items) {
      const std::vector<double> ends = range.reals();
      if (ends.size() != 2) range.refuse("a range needs two numbers");
      const double share = static_cast<double>(random()) / std::mt19937::max();
      list[i].document.set("parameters." + range.name,
                           Value::of(std::lerp(ends[0], ends[1], share)));
    }
  }
}

Outcome outcome_of(const Member& member) {
  constexpr double tight_tolerance = 1e-13;
  const Case solved = read_case(member.document);
  const SolveResult run = solved.solver().finish(heeding_signals());
  Outcome outcome{solved.document.at("accuracy").real(), run.error_estimate};
  if (!solved.exact) {
    Simulation tight(solved.problem_on(0), {.scheme = "collocation", .tolerance = tight_tolerance});
    for (const Snapshot& now : run.snapshots) {
      tight.advance_to(now.time, [](double /*time*/) { stop_if_requested(); });
      outcome.error = std::max(outcome.error, distance(now, tight.snapshot(), {}));
    }
    return outcome;
  }
  for (const Snapshot& now : run.snapshots) {
    for (const auto& [name, norms] : errors(now, *solved.exact)) {
      if (name == "x" || std::ranges::count(solved.equation.fields, name) > 0)
        outcome.error = std::max(outcome.error, norms.linf);
    }
  }
  return outcome;
}

std::string label_of(const Member& member) {
  if (!member.settings.has("draw")) return member.label();
  return member.label() + " of " + member.document.at("equation").string();
}

Finding estimates_hold(const std::vector<Member>& list, const std::vector<Outcome>& outcomes) {
  const auto ratio = [](const Outcome& one) {
    return one.asked < 1e-11 ? 0 : one.error / one.estimate;
  };
  const auto worst = std::ranges::max_element(outcomes, {}, ratio);
  return {"above round-off, no error exceeds its estimate", ratio(*worst) <= 1,
          fmt::format("the largest is {:.2f} of it, for {} at {:.0e}", ratio(*worst),
                      label_of(list[worst - outcomes.begin()]), worst->asked)};
}

}  // namespace

void accuracy_study(Study& study) {
  auto list = members(study, {"draw", "seed"});
  draw_parameters(list);
  const auto outcomes = parallel_map(list, outcome_of);
  Table table{.caption = "The largest error in the fields and in x, over all output times.",
              .keys = 2};
  table.columns = columns_named({"run", "accuracy", "estimate", "error"});
  Panel panel{"", {"accuracy asked for", true}, {"largest error", true}, {}, true};
  std::map<std::string, Finding> findings;
  for (std::size_t i = 0; i < list.size(); ++i) {
    const std::string label = label_of(list[i]);
    const auto [asked, estimate, error] = outcomes[i];
    const std::string group = list[i].document.has("initial.solution") ? label : "a pulse";
    if (panel.series.empty() || panel.series.back().label != group)
      panel.series.push_back({group, {}, {}, Series::Style::points, panel.series.size()});
    panel.series.back().x.push_back(asked);
    panel.series.back().y.push_back(error);
    const Finding claim{label + ": neither the error nor its estimate exceeds the accuracy", true};
    Finding& finding = findings.try_emplace(label, claim).first->second;
    finding.holds = finding.holds && error <= asked && estimate <= asked;
    finding.evidence +=
        fmt::format("{}{:.0e} for {:.0e}", finding.evidence.empty() ? "" : ", ", error, asked);
    table.rows.push_back(
        {{label}, Cell::number(asked), Cell::number(estimate), Cell::number(error)});
    // Round-off moves the mesh and the steps, and so the error, but not by this much.
    study.measurements.push_back(
        {fmt::format("{} at {:.0e}", label, asked), error, std::max(asked / 20, 8e-13), 0, 2});
  }
  study.findings.push_back(estimates_hold(list, outcomes));
  for (const auto& entry : findings) study.findings.push_back(entry.second);
  const std::vector<double> all = panel.series.front().x;
  panel.series.push_back({"the accuracy", all, all, Series::Style::dashed, 6});
  study.sheets.push_back({study.id, {table}});
  study.figures.push_back({"figures/" + study.id, 1, {panel}});
}

}  // namespace shortpulse::harness
