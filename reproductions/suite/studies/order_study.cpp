// Every pair of equation and scheme against its declared order.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <shortpulse/parallel.hpp>

#include "suite/studies/criteria.hpp"
#include "suite/studies/refinement.hpp"

namespace shortpulse::harness {
namespace {

struct Judged {
  std::string quantity{};
  OrderVerdict verdict{};
  double time_ratio = 0;  ///< the judged error with a less accurate time integration, over itself
};

struct Refined : Refinement {
  std::vector<Judged> judged{};
};

/// The errors with ten times the tolerance, or twice the step.
Errors with_coarser_time(const Member& member, Case solved) {
  solved.method.tolerance *= 10;
  solved.method.step *= 2;
  return errors_for(member, run_to_end(solved).snapshot());
}

Refined refine_and_judge(const Member& member) {
  Refined refined{refine(member)};
  std::map<std::size_t, Errors> coarser;
  for (const std::string& quantity : quantities_of(member)) {
    const OrderVerdict verdict = judge_order(refined, quantity);
    const std::size_t level = verdict.level;
    if (!coarser.contains(level)) coarser[level] = with_coarser_time(member, refined.cases[level]);
    const double ratio = coarser[level].at(quantity).l2 / refined.errors.error(level, quantity);
    refined.judged.push_back({quantity, verdict, ratio});
  }
  return refined;
}

void add_curve(Figure& figure, const std::string& title, const Refined& refined) {
  const int degree = refined.cases.front().method.degree;
  Series series{
      fmt::format("P{}", degree), {}, {}, Series::Style::points, static_cast<std::size_t>(degree)};
  for (std::size_t level = 0; level < refined.errors.size(); ++level) {
    series.x.push_back(static_cast<double>(refined.errors.cells(level)));
    series.y.push_back(refined.errors.error(level, "u"));
  }
  figure.panel({title, {"N", true}, {"L2 error in u", true}, {}, true})
      .series.push_back(std::move(series));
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

void check_orders(const Member& member) {
  const Case& solved = member.solved;
  (void)exact_solution(solved);
  (void)quantities_of(member);
  if (member.settings.has("plot") && std::ranges::count(quantities_of(member), "u") == 0)
    member.settings.at("plot").refuse("draws the error in u, which is not among the quantities");
  if (solved.method.integrator != Integrator::adaptive) (void)solved.document.at("time.step");
  if (const Value* jitter = member.settings.find("jitter")) {
    if (jitter->real() < 0 || jitter->real() >= 0.5) jitter->refuse("must be from 0 to under 0.5");
    (void)member.settings.at("seed");
  }
}

std::string order_name(const Member& member) {
  const Case& solved = member.solved;
  return fmt::format("{} {} P{}", member.label_or(solved.equation.name), solved.method.scheme,
                     solved.method.degree);
}

void tabulate_orders(Study& study) {
  const auto results = parallel_map(study.members, refine_and_judge);
  Table table{"The measured L² order, and in brackets the declared one.",
              "",
              {{"", "case"}, {"", "scheme"}, {"", "quantity"}},
              3};
  Figure figure{.columns = 3};
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Member& member = study.members[i];
    const Method& method = member.solved.method;
    const std::string label = member.named(member.label_or(member.solved.equation.name));
    const std::string name = order_name(member);
    for (const auto& [quantity, verdict, time_ratio] : results[i].judged) {
      const Convergence& levels = results[i].errors;
      for (std::size_t level = 0; level < levels.size(); ++level) {
        study.record(member, {fmt::format("{} N{} {}", name, levels.cells(level), quantity),
                              levels.error(level, quantity)});
      }
      study.expect(member, {fmt::format("{} has order {} in {}", name, verdict.declared, quantity),
                            verdict.holds && criteria::has_no_time_error(time_ratio),
                            fmt::format("{}; coarser time steps move that error by {:.2g}%",
                                        verdict.evidence, 100 * std::abs(time_ratio - 1))});
      for (const Norm& norm : both_norms) {
        study.observe(fmt::format("{} {} {} order", name, quantity, norm.key),
                      levels.order(verdict.level, quantity, norm).value_or(NAN));
      }
      add_order(table, {label, method.scheme, quantity}, method.degree, verdict);
    }
    for (std::size_t level = 0; level < results[i].lemmas.size(); ++level) {
      const std::string run = fmt::format("{} N{}", name, results[i].errors.cells(level));
      study.observe(run + " lemma 2.4", results[i].lemmas[level].of_values);
      study.observe(run + " lemma 2.6", results[i].lemmas[level].of_slopes);
    }
    if (const Value* plot = member.settings.find("plot"); plot != nullptr && plot->boolean())
      add_curve(figure, fmt::format("{}: {}", label, method.scheme), results[i]);
  }
  for (auto& row : table.rows) row.resize(table.columns.size());
  study.add_table(table);
  study.add_figure(std::move(figure));
}

}  // namespace

const Kind& order_study() {
  static const Kind kind{.run_keys = {"cells", "quantities", "jitter", "seed", "plot", "lemmas"},
                         .complete = use_finest_mesh,
                         .check = check_orders,
                         .name = order_name,
                         .perform = tabulate_orders};
  return kind;
}

}  // namespace shortpulse::harness
