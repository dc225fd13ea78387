// The error against the degree, on a fixed mesh.
#include <fmt/format.h>

#include <algorithm>
#include <shortpulse/parallel.hpp>

#include "common/convergence/measure.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {

void degree_study(Study& study) {
  const auto list = members(study, {"reaches", "floor"});
  const auto measured = parallel_map(list, [](const Member& member) {
    const Case solved = read_case(member.document);
    return errors(run_to_end(solved).snapshot(), exact_solution(solved)).at("u").linf;
  });
  Table table{"The largest error in u at the end.", "", {{"", "degree"}}};
  Panel panel{"", {"degree"}, {"largest error in u", true}, {}, true};
  for (std::size_t i = 0; i < list.size(); ++i) {
    const std::string label = list[i].label();
    const Value& settings = list[i].settings;
    if (panel.series.empty() || panel.series.back().label != label) {
      panel.series.push_back({label, {}, {}, Series::Style::points, panel.series.size()});
      table.columns.push_back({"", label});
    }
    Series& series = panel.series.back();
    const double degree = list[i].document.at("mesh.degree").real();
    if (table.rows.size() == series.x.size()) table.rows.push_back({{fmt::format("P{}", degree)}});
    table.rows[series.x.size()].push_back(Cell::number(measured[i]));
    series.x.push_back(degree);
    series.y.push_back(measured[i]);
    study.measurements.push_back({fmt::format("{} P{}", label, degree), measured[i],
                                  settings.real_or("floor", Measurement().floor)});
    if (i + 1 == list.size() || list[i + 1].label() != label) {
      const double target = settings.at("reaches").real();
      study.findings.push_back(
          {fmt::format("{} has an error under {:g} at P{}", label, target, degree),
           measured[i] < target, fmt::format("{:.1e}", measured[i])});
    }
  }
  for (auto& row : table.rows) row.resize(table.columns.size());
  study.sheets.push_back({study.id, {table}});
  study.figures.push_back({"figures/" + study.id, 1, {panel}});
}

}  // namespace shortpulse::harness
