// Tables 1 and 2: each invariant's density is a formula, integrated over a numerical solution at
// the start and at the end. A deliberately wrong density beside it shows that the run can tell.
#include <fmt/format.h>

#include <cmath>
#include <shortpulse/parallel.hpp>

#include "common/convergence/measure.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {
namespace {

constexpr double conserved_below = 1e-9;
constexpr double exposed_above = 1e-4;

/// The formula's variables are rho, and each field and its slope (u, u_y): moduli if complex.
double integrate(const Value& density, const Snapshot& snapshot) {
  const Equation& equation = snapshot.equation;
  Names variables{"rho"};
  for (const std::string& field : equation.fields)
    variables.insert(variables.end(), {field, field + "_y"});
  Formula formula(density.string(), variables, {});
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

/// Each member's rows, findings and measurements.
Study measure(const Member& member) {
  const Case solved = read_case(member.document);
  const Snapshot start = solved.solver().simulation().snapshot();
  Simulation simulation = run_to_end(solved);
  const Snapshot end = simulation.snapshot();
  Study part{.sheets = {{"", {Table{}}}}};
  for (const Value& entry : member.settings.at("densities").list()) {
    entry.allow_only({"name", "source", "density", "h0_flux", "conserved"});
    const Value& density = entry.at("density");
    const double outflow = entry.real_or("h0_flux", 0) * simulation.invariants().at("H0").outflow;
    const double initial = integrate(density, start);
    const double change = std::abs(integrate(density, end) - initial + outflow);
    const bool conserved = entry.at("conserved").boolean();
    const std::string& source = entry.at("source").string();
    const std::string name =
        fmt::format("{} {} {}", member.label(), entry.at("name").string(), source);
    part.measurements.push_back({name + " initial", initial, 1e-11});
    part.measurements.push_back({name + " change", change, 1e-11});
    part.findings.push_back({name + (conserved ? " is conserved" : " is not conserved"),
                             conserved ? change < conserved_below : change > exposed_above,
                             fmt::format("it changes by {:.1e}", change)});
    part.sheets[0].tables[0].rows.push_back({{member.label()},
                                             {entry.at("name").string()},
                                             {source},
                                             {as_mathematics(density.string(), solved.equation)},
                                             Cell::number(initial),
                                             Cell::number(change),
                                             {change < conserved_below ? "yes" : "no"}});
  }
  return part;
}

}  // namespace

void invariant_table(Study& study) {
  Table table{.caption = "Each formula's change over the run; for H0, net of its boundary flux.",
              .keys = 4};
  table.columns =
      columns_named({"system", "name", "source", "formula", "at t = 0", "change", "conserved"});
  const auto append = [](auto& all, const auto& more) {
    all.insert(all.end(), more.begin(), more.end());
  };
  for (const Study& part : parallel_map(members(study, {"densities"}), measure)) {
    append(study.measurements, part.measurements);
    append(study.findings, part.findings);
    append(table.rows, part.sheets[0].tables[0].rows);
  }
  study.sheets.push_back({study.id, {table}});
}

}  // namespace shortpulse::harness
