// Tables 1 and 2: each invariant's density is a formula, integrated over a numerical solution at
// the start and at the end. A deliberately wrong density beside it shows that the run can tell.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <shortpulse/parallel.hpp>

#include "common/io/failure.hpp"
#include "common/output/escape.hpp"
#include "common/output/pivot.hpp"
#include "suite/studies/conservation.hpp"
#include "suite/studies/criteria.hpp"

namespace shortpulse::harness {
namespace {

/// The formula's variables are rho, and each field and its slope (u, u_y): moduli if complex.
Formula formula_of(const Value& density, const Equation& equation) {
  Names variables{"rho"};
  for (const std::string& field : equation.fields)
    variables.insert(variables.end(), {field, field + "_y"});
  const std::string& text = density.string();
  try {
    return {text, variables, {}};
  } catch (const InputError& error) {
    density.refuse(error.what());
  }
}

double integrate(const Value& density, const Snapshot& snapshot) {
  const Equation& equation = snapshot.equation;
  Formula formula = formula_of(density, equation);
  return snapshot.integrate([&](const Point& point) {
    std::vector<double> values{point.rho};
    for (std::size_t f = 0; f < equation.fields.size(); ++f) {
      for (const Components& q : {point.q, point.q_y}) {
        values.push_back(equation.complex ? equation.modulus(q, f) : q[f]);
      }
    }
    return formula(values);
  });
}

std::string as_mathematics(std::string density, const Equation& equation) {
  for (const std::string& field : equation.complex ? equation.fields : Names{}) {
    for (const std::string& name : {field + "_y", field}) {
      density = replace_all(density, fmt::format("{}^", name), fmt::format("|{}|^", name));
    }
  }
  for (const auto& [from, to] :
       {std::pair{"rho", "ρ"}, {"^2", "²"}, {"2*", "2"}, {"*", " "}, {"-", "−"}}) {
    density = replace_all(density, from, to);
  }
  return "∫ " + density + " dy";
}

Cell formula_cell(const std::string& density, const Equation& equation) {
  const std::string text = as_mathematics(density, equation);
  const Substitutions italics{{"u\\_y", "$u_y$"}, {"v\\_y", "$v_y$"}, {" dy", " $dy$"}};
  const std::string latex = substitute(latex_text(text), italics);
  return {.text = text, .latex = substitute(latex, {{"_y$${}^2$", "_y^2$"}})};
}

/// The heading of the member's column in the paper's own table; nothing if it has none.
const Value* column_of(const Study& study, const Member& member) {
  if (!study.document.has("article")) return nullptr;
  const auto& names = study.document.at("article.names").items;
  const auto found = std::ranges::find(names, lower(member.label()), &Value::name);
  return found == names.end() ? nullptr : &*found;
}

void check_densities(const Member& member) {
  require_time_to_pass(member);
  for (const Value& entry : member.settings.at("densities").some()) {
    entry.allow_only({"name", "source", "density", "h0_flux", "conserved"});
    (void)formula_of(entry.at("density"), member.solved.equation);
    if (entry.has("h0_flux") && !invariants_at_start(member.solved).contains("H0"))
      entry.at("h0_flux").refuse(member.solved.method.scheme + " has no H0");
  }
}

struct Integral {
  double initial = 0;
  double change = 0;
};

std::vector<Integral> integrals_of(const Member& member) {
  const Snapshot start = member.solved.solver().simulation().snapshot();
  Simulation simulation = run_to_end(member.solved);
  const Snapshot end = simulation.snapshot();
  std::vector<Integral> integrals;
  for (const Value& entry : member.settings.at("densities").list()) {
    const Value* share = entry.find("h0_flux");
    const double outflow =
        share == nullptr ? 0 : share->real() * simulation.invariants().at("H0").outflow;
    const double initial = integrate(entry.at("density"), start);
    integrals.push_back(
        {initial, std::abs(integrate(entry.at("density"), end) - initial + outflow)});
  }
  return integrals;
}

void tabulate_densities(Study& study) {
  Table table{.caption = "Each formula's change over the run; for H0, net of its boundary flux.",
              .keys = 4};
  table.columns =
      columns_named({"system", "name", "source", "formula", "at t = 0", "change", "conserved"});
  Pivot printed({"", " "}, {},
                "The printed formulas, and how far each changes over a run; for H0, net of its "
                "boundary flux.");
  if (const Value* article = study.document.find("article")) {
    Names labels;
    for (const Member& member : study.members) labels.push_back(lower(member.label()));
    article->allow_only({"names"});
    article->at("names").allow_only(labels);
  }
  const auto results = parallel_map(study.members, integrals_of);
  for (std::size_t m = 0; m < results.size(); ++m) {
    const Member& member = study.members[m];
    for (std::size_t i = 0; i < results[m].size(); ++i) {
      const Value& entry = member.settings.at("densities").list()[i];
      const auto [initial, change] = results[m][i];
      const bool conserved = entry.at("conserved").boolean();
      const std::string& source = entry.at("source").string();
      const std::string name =
          fmt::format("{} {} {}", member.label(), entry.at("name").string(), source);
      study.record(member, {name + " initial", initial, 1e-11});
      study.record(member, {name + " change", change, 1e-11});
      study.expect(member,
                   {name + (conserved ? " is conserved" : " is not conserved"),
                    conserved ? criteria::is_conserved(change) : criteria::is_not_conserved(change),
                    fmt::format("it changes by {:.1e}", change)});
      const Cell formula = formula_cell(entry.at("density").string(), member.solved.equation);
      if (const Value* column = column_of(study, member);
          column != nullptr && source == "printed") {
        for (const auto& [row, cell] :
             {std::pair{"formula", formula}, {"change", Cell::number(change)}})
          printed.add({{"", entry.at("name").string()}, {" ", row}}, column->string(), cell);
      }
      table.rows.push_back({{member.named(member.label())},
                            {entry.at("name").string()},
                            {source},
                            formula,
                            Cell::number(initial),
                            Cell::number(change),
                            {criteria::is_conserved(change) ? "yes" : "no"}});
    }
  }
  study.sheets.push_back({study.id, {table}});
  study.add_float("", printed.table());
  study.add_float(printed.entries().empty() ? "" : "-all", table);
}

}  // namespace

const Kind& invariant_table() {
  static const Kind kind{.study_keys = {"article"},
                         .run_keys = {"densities"},
                         .check = check_densities,
                         .name = [](const Member& member) { return member.label(); },
                         .perform = tabulate_densities,
                         .binds_its_scheme = "it is about the equations, and not about a scheme"};
  return kind;
}

}  // namespace shortpulse::harness
