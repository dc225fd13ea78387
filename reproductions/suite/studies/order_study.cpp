// Every pair of equation and scheme against its declared order.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <shortpulse/parallel.hpp>

#include "suite/studies/refinement.hpp"

namespace shortpulse::harness {
namespace {

constexpr double negligible_time_error = 0.02;

struct Judged {
  std::string quantity{};
  OrderVerdict verdict{};
  double time_share = 0;  ///< how far a less accurate time integration moves the judged error
};

struct Refined : Refinement {
  std::vector<Judged> judged{};
};

/// The errors with ten times the tolerance, or twice the step.
Errors with_coarser_time(Case solved) {
  solved.method.tolerance *= 10;
  solved.method.step *= 2;
  return errors(run_to_end(solved).snapshot(), exact_solution(solved));
}

Refined refine_and_judge(const Member& member) {
  Refined refined{refine(member)};
  const Case& first = refined.cases.front();
  if (first.method.integrator != Integrator::adaptive) (void)first.document.at("time.step");
  Names quantities = first.equation.fields;
  if (first.route() == Route::coupled_dispersionless) quantities.emplace_back("rho");
  if (first.route() == Route::sine_gordon) quantities.emplace_back("z");
  std::map<std::size_t, Errors> coarser;
  for (const std::string& quantity : quantities) {
    const OrderVerdict verdict = judge_order(refined, quantity);
    const std::size_t level = verdict.level;
    if (!coarser.contains(level)) coarser[level] = with_coarser_time(refined.cases[level]);
    const double ratio = coarser[level].at(quantity).l2 / refined.errors.error(level, quantity);
    refined.judged.push_back({quantity, verdict, std::abs(ratio - 1)});
  }
  return refined;
}

void add_curve(Figure& figure, const std::string& title, const Refined& refined) {
  if (figure.panels.empty() || figure.panels.back().title != title) {
    figure.panels.push_back({title, {"N", true}, {"L² error in u", true}, {}, true});
  }
  const int degree = refined.cases.front().method.degree;
  Series series{
      fmt::format("P{}", degree), {}, {}, Series::Style::points, static_cast<std::size_t>(degree)};
  for (std::size_t level = 0; level < refined.errors.size(); ++level) {
    series.x.push_back(static_cast<double>(refined.errors.cells(level)));
    series.y.push_back(refined.errors.error(level, "u"));
  }
  figure.panels.back().series.push_back(std::move(series));
}

void add_order(Table& table, const Names& keys, int degree, const OrderVerdict& verdict) {
  auto row = std::ranges::find_if(table.rows, [&](const auto& cells) {
    return std::ranges::equal(keys, std::span(cells).first(keys.size()), {}, {}, &Cell::text);
  });
  if (row == table.rows.end()) {
    row = table.rows.emplace(row);
    for (const std::string& key : keys) row->push_back({key});
  }
  const std::size_t column = keys.size() + degree;
  while (table.columns.size() <= column) {
    table.columns.push_back({"", fmt::format("P{}", table.columns.size() - keys.size())});
  }
  row->resize(table.columns.size());
  (*row)[column] = {verdict.measured
                        ? fmt::format("{:.2f} ({})", *verdict.measured, verdict.declared)
                        : verdict.evidence,
                    "", verdict.holds ? "" : "differs"};
}

}  // namespace

void order_study(Study& study) {
  const auto list = members(study, {"cells", "jitter", "seed", "plot"});
  const auto results = parallel_map(list, refine_and_judge);
  Table table{"The measured L² order, and in brackets the declared one.",
              "",
              {{"", "case"}, {"", "scheme"}, {"", "quantity"}},
              3};
  Figure figure{"figures/" + study.id, 3};
  for (std::size_t i = 0; i < list.size(); ++i) {
    const Case& first = results[i].cases.front();
    const std::string label = list[i].label().empty() ? first.equation.name : list[i].label();
    const std::string name =
        fmt::format("{} {} P{}", label, first.method.scheme, first.method.degree);
    for (const auto& [quantity, verdict, time_share] : results[i].judged) {
      const Convergence& levels = results[i].errors;
      for (std::size_t level = 0; level < levels.size(); ++level) {
        study.measurements.push_back({fmt::format("{} N{} {}", name, levels.cells(level), quantity),
                                      levels.error(level, quantity)});
      }
      study.findings.push_back(
          {fmt::format("{} has order {} in {}", name, verdict.declared, quantity),
           verdict.holds && time_share <= negligible_time_error,
           fmt::format("{}; coarser time steps move that error by {:.2g}%", verdict.evidence,
                       100 * time_share)});
      add_order(table, {label, first.method.scheme, quantity}, first.method.degree, verdict);
    }
    if (const Value* plot = list[i].settings.find("plot"); plot && plot->boolean()) {
      add_curve(figure, fmt::format("{}: {}", label, first.method.scheme), results[i]);
    }
  }
  for (auto& row : table.rows) row.resize(table.columns.size());
  study.sheets.push_back({study.id, {table}});
  if (!figure.panels.empty()) study.figures.push_back(std::move(figure));
}

}  // namespace shortpulse::harness
