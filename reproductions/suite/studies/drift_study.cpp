// Each invariant against time, net of the scheme's boundary flux, at a step and at half of it. What
// a scheme keeps may drift only by time error, and so must fall at the integrator's order.
#include <fmt/format.h>

#include <algorithm>
#include <shortpulse/parallel.hpp>

#include "common/convergence/convergence.hpp"
#include "suite/studies/conservation.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t intervals = 50;

struct Halved {
  Case solved{};
  History coarse{}, fine{};
};

Halved run_twice(const Member& member) {
  Halved runs{read_case(member.document)};
  Case finer = runs.solved;
  finer.method.step = runs.solved.document.at("time.step").real() / 2;
  runs.coarse = record_history(runs.solved, intervals, false);
  runs.fine = record_history(finer, intervals, false);
  return runs;
}

Finding only_falls(const std::string& label, const std::string& name, const History& history) {
  const auto& drifts = history.drifts.at(name);
  return {fmt::format("{} only loses {}", label, name),
          drifts.front() < 0 && std::ranges::is_sorted(drifts, std::greater()),
          fmt::format("it changes by {:.2e}", drifts.back())};
}

void add_curves(Study& study, Panel& panel, const Halved& runs, const std::string& name) {
  const std::size_t colour = panel.series.size() / 2;
  panel.series.push_back({name, runs.coarse.times, runs.coarse.relative_drift(name), {}, colour});
  panel.series.push_back({"half step", runs.fine.times, runs.fine.relative_drift(name),
                          Series::Style::dashed, colour});
  for (const auto& [step, history] : {std::pair{"step", &runs.coarse}, {"half step", &runs.fine}}) {
    study.measurements.push_back(
        change_measurement(fmt::format("{} {} {}", panel.title, name, step),
                           history->largest_drift(name), history->at_end.at(name)));
  }
}

void judge(Study& study, Table& table, const std::string& label, const Halved& runs,
           const std::string& name) {
  const double coarse = runs.coarse.largest_drift(name);
  const double fine = runs.fine.largest_drift(name);
  const auto measured = observed_order(coarse, fine, 2);
  const int declared = order(runs.solved.method.integrator);
  const bool time_error = measured >= declared - order_shortfall;
  const bool kept = promises(runs.solved.method).keeps == name;
  table.rows.push_back({{label},
                        {name},
                        {kept ? "yes" : "no"},
                        Cell::number(coarse),
                        Cell::number(fine),
                        time_error ? Cell::order(measured) : Cell{"set by the mesh"}});
  if (!kept) return;
  study.findings.push_back(
      {fmt::format("{} lets {} drift only at order {} in the step", label, name, declared),
       time_error,
       measured ? fmt::format("order {:.2f}", *measured) : "halving the step does not reduce it"});
}

}  // namespace

void drift_study(Study& study) {
  const auto list = members(study, {"dissipates"});
  const auto results = parallel_map(list, run_twice);
  Table table{
      .caption =
          "The largest drift over the run. The order is that of its fall as the step halves.",
      .columns =
          columns_named({"run", "invariant", "kept", "at the step", "at half the step", "order"}),
      .keys = 2};
  Figure figure{"figures/" + study.id, 3};
  for (std::size_t i = 0; i < list.size(); ++i) {
    const Halved& runs = results[i];
    const std::string label = list[i].label().empty() ? runs.solved.method.scheme : list[i].label();
    figure.panels.push_back({label, {"t"}, {"relative drift", true}, {}, true});
    for (const auto& [name, invariant] : runs.coarse.at_end) {
      add_curves(study, figure.panels.back(), runs, name);
      judge(study, table, label, runs, name);
      if (list[i].settings.string_or("dissipates", "") == name) {
        study.findings.push_back(only_falls(label, name, runs.fine));
      }
    }
  }
  study.sheets.push_back({study.id, {table}});
  study.figures.push_back(std::move(figure));
}

}  // namespace shortpulse::harness
