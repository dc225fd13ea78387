// Each invariant against time, net of the scheme's boundary flux, at a step and at half of it. What
// a scheme keeps may drift only by time error, and so must fall at the integrator's order.
#include <fmt/format.h>

#include <algorithm>

#include "io/parallel.hpp"
#include "studies/conservation.hpp"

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

}  // namespace

void drift_study(Study& study) {
  const auto list = members(study, {"dissipates"});
  const auto results = parallel_map(list, run_twice);
  Table table{
      .caption =
          "The largest drift over the run. The order is that of its fall as the step halves.",
      .keys = 2};
  for (const char* label :
       {"run", "invariant", "kept", "at the step", "at half the step", "order"}) {
    table.columns.push_back({"", label});
  }
  Figure figure{"figures/" + study.id, 3};
  for (std::size_t i = 0; i < list.size(); ++i) {
    const auto& [solved, coarse, fine] = results[i];
    const std::string label = list[i].label().empty() ? solved.method.scheme : list[i].label();
    Panel panel{label, {"t"}, {"relative drift", true}, {}, true};
    for (const auto& [name, invariant] : coarse.at_end) {
      const std::size_t colour = panel.series.size() / 2;
      for (const History* history : {&coarse, &fine}) {
        const bool halved = history == &fine;
        Series& series = panel.series.emplace_back(history->relative_drift(name));
        series.colour = colour;
        if (halved)
          std::tie(series.label, series.style) = std::pair("half step", Series::Style::dashed);
        study.measurements.push_back(
            change_measurement(fmt::format("{} {} {}", label, name, halved ? "half step" : "step"),
                               history->largest_drift(name), invariant));
      }
      const bool kept = scheme(solved.method.scheme).keeps == name;
      const auto measured = observed_order(coarse.largest_drift(name), fine.largest_drift(name), 2);
      table.rows.push_back(
          {{label},
           {name},
           {kept ? "yes" : "no"},
           Cell::number(coarse.largest_drift(name)),
           Cell::number(fine.largest_drift(name)),
           kept || measured > 3.5 ? Cell::order(measured) : Cell{"set by the mesh"}});
      if (kept) {
        const int declared = order(solved.method.integrator);
        study.findings.push_back(
            {fmt::format("{} lets {} drift only at order {} in the step", label, name, declared),
             measured >= declared - 0.35,
             measured ? fmt::format("order {:.2f}", *measured)
                      : "halving the step does not reduce it"});
      }
      if (list[i].settings.string_or("dissipates", "") == name) {
        study.findings.push_back(only_falls(label, name, fine));
      }
    }
    figure.panels.push_back(std::move(panel));
  }
  study.sheets.push_back({study.id, {table}});
  study.figures.push_back(std::move(figure));
}

}  // namespace shortpulse::harness
