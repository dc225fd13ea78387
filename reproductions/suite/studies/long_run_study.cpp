// Drift and error against time, for each integrator.
#include <fmt/format.h>

#include <cmath>
#include <shortpulse/parallel.hpp>

#include "suite/studies/conservation.hpp"

namespace shortpulse::harness {

void long_run_study(Study& study) {
  constexpr std::size_t looks = 50;
  const auto list = members(study, {});
  const auto histories = parallel_map(list, [](const Member& member) {
    return record_history(read_case(member.document), looks, true);
  });
  Table table{.caption = "The largest drift of the kept invariant, and the error at the end.",
              .keys = 2};
  table.columns = columns_named(
      {"run", "integrator", "steps", "right-hand sides", "relative drift", "error in u"});
  Figure figure{"figures/" + study.id, 2};
  for (std::size_t i = 0; i < list.size(); ++i) {
    const Case solved = read_case(list[i].document);
    const History& history = histories[i];
    const std::string label = list[i].label();
    const std::string& integrator = solved.document.at("time.integrator").string();
    const std::string kept = promises(solved.method).keeps;
    if (kept.empty())
      solved.document.at("scheme").refuse("this study needs a scheme that keeps an invariant");
    if (figure.panels.empty() || figure.panels.back().title != label) {
      figure.panels.push_back({label, {"t"}, {"relative drift of " + kept, true}, {}, true});
      figure.panels.push_back({label, {"t"}, {"largest error in u", true}, {}, true});
    }
    const auto colour = static_cast<std::size_t>(solved.method.integrator);
    const auto panels = std::span(figure.panels).last(2);
    panels[0].series.push_back(
        {integrator, history.times, history.relative_drift(kept), {}, colour});
    panels[1].series.push_back({integrator, history.times, history.errors, {}, colour});

    const double drift = history.largest_drift(kept) / std::abs(history.at_end.at(kept).initial);
    table.rows.push_back({{label},
                          {integrator},
                          {std::to_string(history.statistics.steps)},
                          {std::to_string(history.statistics.rhs_evaluations)},
                          Cell::number(drift),
                          Cell::number(history.errors.back())});
    const std::string name = fmt::format("{} {}", label, integrator);
    study.measurements.push_back({name + " relative drift", drift});
    for (std::size_t at = 9; at < looks; at += 10) {
      // Round-off shifts the wave's speed, and so grows into an error in proportion to the time.
      study.measurements.push_back({fmt::format("{} error at t = {:g}", name, history.times[at]),
                                    history.errors[at], 1e-13 * history.times[at]});
    }
    if (solved.method.integrator == Integrator::conservative) {
      study.findings.push_back(kept_to_round_off(label, kept, drift));
    }
  }
  study.sheets.push_back({study.id, {table}});
  study.figures.push_back(std::move(figure));
}

}  // namespace shortpulse::harness
