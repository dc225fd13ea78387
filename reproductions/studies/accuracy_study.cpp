// The error achieved against the accuracy asked for, with the settings that `run` would choose.
#include <algorithm>
#include <shortpulse/detail/parallel.hpp>

#include "io/failure.hpp"
#include "studies/measure.hpp"
#include "studies/study.hpp"

namespace shortpulse::harness {
namespace {

struct Outcome {
  double asked = 0;
  double estimate = 0;
  double error = 0;
};

Outcome outcome_of(const Member& member) {
  const Case solved = read_case(member.document);
  const SolveResult run = solved.solver().finish(heeding_signals());
  Outcome outcome{solved.document.at("accuracy").real(), run.error_estimate};
  for (const Snapshot& now : run.snapshots) {
    for (const auto& [name, norms] : errors(now, exact_solution(solved))) {
      if (name == "x" || std::ranges::count(solved.equation.fields, name) > 0)
        outcome.error = std::max(outcome.error, norms.linf);
    }
  }
  return outcome;
}

}  // namespace

void accuracy_study(Study& study) {
  const auto list = members(study, {});
  const auto outcomes = parallel_map(list, outcome_of);
  Table table{.caption = "The largest error in the fields and in x, over all output times.",
              .keys = 2};
  table.columns = columns_named({"run", "accuracy", "estimate", "error"});
  Panel panel{"", {"accuracy asked for", true}, {"largest error", true}, {}, true};
  for (std::size_t i = 0; i < list.size(); ++i) {
    const std::string label = list[i].label();
    const auto [asked, estimate, error] = outcomes[i];
    if (panel.series.empty() || panel.series.back().label != label) {
      panel.series.push_back({label, {}, {}, Series::Style::points, panel.series.size()});
      study.findings.push_back(
          {label + ": neither the error nor its estimate exceeds the accuracy", true});
    }
    Series& series = panel.series.back();
    series.x.push_back(asked);
    series.y.push_back(error);
    Finding& finding = study.findings.back();
    finding.holds = finding.holds && error <= asked && estimate <= asked;
    finding.evidence +=
        fmt::format("{}{:.0e} for {:.0e}", finding.evidence.empty() ? "" : ", ", error, asked);
    table.rows.push_back(
        {{label}, Cell::number(asked), Cell::number(estimate), Cell::number(error)});
    // Round-off moves the mesh and the steps, and so the error, but not by this much.
    study.measurements.push_back(
        {fmt::format("{} at {:.0e}", label, asked), error, std::max(asked / 20, 8e-13), 0, 2});
  }
  const std::vector<double> all = panel.series.front().x;
  panel.series.push_back({"the accuracy", all, all, Series::Style::dashed, 6});
  study.sheets.push_back({study.id, {table}});
  study.figures.push_back({"figures/" + study.id, 1, {panel}});
}

}  // namespace shortpulse::harness
