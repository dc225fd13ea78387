// Every pair of equation and scheme against its declared order.
#include <fmt/format.h>

#include "suite/studies/lemmas.hpp"
#include "suite/studies/refinement.hpp"

namespace shortpulse::harness {
namespace {

void add_curve(Figure& figure, const std::string& title, const Refinement& refined) {
  const int degree = refined.runs.front().solved.method.degree;
  Series series{
      fmt::format("P{}", degree), {}, {}, Series::Style::points, static_cast<std::size_t>(degree)};
  for (const RunErrors& run : refined.runs) {
    series.x.push_back(static_cast<double>(run.solved.cells));
    series.y.push_back(run.errors.at("u").l2);
  }
  figure.panel({title, {"N", true}, {"L2 error in u", true}}).series.push_back(std::move(series));
}

/// In a norm that has no order to expect, it is that between the finest two meshes.
Cell order_cell(const Member& member, const Refinement& refined, const std::string& quantity,
                const Norm& norm) {
  const std::optional<ExpectedOrder> expected = expected_order(member, quantity, norm);
  if (!expected)
    return {Cell::order(refined.convergence().order(refined.runs.size() - 1, quantity, norm)).text};
  const OrderFinding& found = refined.orders.at(expected->subject());
  return {fmt::format("{} ({:g}{})", Cell::order(found.order).text, expected->order,
                      expected->is_the_studys ? ", the study's" : ""),
          "", found.fails() ? "differs" : ""};
}

void check_orders(const Member& member) {
  check_refinement(member);
  if (member.settings.has("plot") && std::ranges::count(quantities_of(member), "u") == 0)
    member.settings.at("plot").refuse("draws the error in u, which is not among the quantities");
}

std::string order_name(const Member& member) {
  const Case& solved = member.solved;
  return fmt::format("{} {} P{}", member.label_or(solved.equation.name), solved.method.scheme,
                     solved.method.degree);
}

void observe_lemmas(Study& study, const std::string& name, const Refinement& refined) {
  for (const RunErrors& run : refined.runs) {
    Simulation again = start_run(run.solved);
    const LemmaRatios ratios = lemma_ratios(end_of(again, run.solved), *run.solved.exact);
    study.observe(fmt::format("{} N{} lemma 2.4", name, run.solved.cells), ratios.of_values);
    study.observe(fmt::format("{} N{} lemma 2.6", name, run.solved.cells), ratios.of_slopes);
  }
}

void record_errors(Study& study, const Member& member, const Refinement& refined,
                   const ExpectedOrder& of) {
  const std::string name = order_name(member);
  const Convergence levels = refined.convergence();
  const auto found = refined.orders.find(of.subject());
  for (std::size_t level = 0; level < levels.size(); ++level) {
    Measurement error = refined.error(level, of.quantity, of.norm);
    error.name = fmt::format("{} N{} {}", name, levels.cells(level), of.subject());
    study.record(member, error);
    if (found == refined.orders.end() || found->first != of.quantity ||
        static_cast<double>(levels.cells(level)) != found->second.resolution)
      continue;
    for (const Norm& norm : both_norms) {
      study.observe(fmt::format("{} {} {} order", name, of.quantity, norm.key),
                    levels.order(level, of.quantity, norm).value_or(NAN));
    }
  }
}

/// L² alone, unless the member lists its norms or has an order for the other.
std::vector<Norm> norms_shown(const Member& member, const std::string& quantity) {
  std::vector<Norm> norms = norms_of(member);
  if (!member.settings.has("norms"))
    std::erase_if(norms, [&](const Norm& norm) { return !expected_order(member, quantity, norm); });
  return norms;
}

void tabulate_orders(Study& study) {
  const auto results = measure_members(study, [](const Member& member) { return refine(member); });
  Pivot table({"case", "scheme", "quantity"}, {},
              "The measured order, in L² unless another norm is named, and in brackets the "
              "declared one. A dash is not judged." +
                  further_norms_in_words(study.members));
  Figure figure{.columns = 3};
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Member& member = study.members[i];
    const Method& method = member.solved.method;
    const std::string label = member.named(member.label_or(member.solved.equation.name));
    for (const std::string& quantity : quantities_of(member)) {
      for (const Norm& norm : norms_shown(member, quantity)) {
        const ExpectedOrder of{quantity, norm};
        record_errors(study, member, results[i], of);
        table.add({{"case", label}, {"scheme", method.scheme}, {"quantity", of.subject()}},
                  fmt::format("P{}", method.degree),
                  order_cell(member, results[i], quantity, norm));
      }
    }
    expect_orders(study, member, results[i]);
    if (member.settings.has("lemmas") && member.settings.at("lemmas").boolean())
      observe_lemmas(study, order_name(member), results[i]);
    if (const Value* plot = member.settings.find("plot"); plot != nullptr && plot->boolean())
      add_curve(figure, fmt::format("{}: {}", label, method.scheme), results[i]);
  }
  study.add_table(table.table());
  study.add_figure(std::move(figure));
}

}  // namespace

const Kind& order_study() {
  static const Kind kind{
      .run_keys = {"cells", "quantities", "norms", "order", "jitter", "seed", "plot", "lemmas"},
      .complete = use_finest_mesh,
      .check = check_orders,
      .name = order_name,
      .perform = tabulate_orders};
  return kind;
}

}  // namespace shortpulse::harness
