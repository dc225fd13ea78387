// Tables 1 and 2: each invariant's density is a formula, integrated over a numerical solution at
// the start and at the end. A deliberately wrong density beside it shows that the run can tell.
#include <fmt/format.h>

#include <utility>

#include "common/io/failure.hpp"
#include "common/output/escape.hpp"
#include "common/output/pivot.hpp"
#include "suite/studies/study.hpp"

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

constexpr double conserved_share = 1e-9;

/// The integral of the density as the value, and as the scale, that of how far each variable moves
/// it from where there is no wave. So a constant background does not hide a weak pulse.
Measurement integrate(const Value& density, const Snapshot& snapshot) {
  const Equation& equation = snapshot.equation;
  Formula formula = formula_of(density, equation);
  const auto variables = [&](const Point& point) {
    std::vector<double> values{point.rho};
    for (std::size_t f = 0; f < equation.fields.size(); ++f) {
      for (const Components& q : {point.q, point.q_y})
        values.push_back(equation.complex ? equation.modulus(q, f) : q[f]);
    }
    return values;
  };
  const auto size = [&](const Point& point) {
    std::vector<double> values = variables(point);
    const double whole = formula(values);
    double sum = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double own = std::exchange(values[i], i == 0 ? 1 : 0);
      const double share = std::abs(whole - formula(values));
      sum += std::isfinite(share) ? share : std::abs(whole);
      values[i] = own;
    }
    return sum;
  };
  const auto density_at = [&](const Point& point) { return formula(variables(point)); };
  // Round-off in rho is that of 1, however weak the wave.
  const double rounding = 1e-13 * snapshot.integrate([&](Point point) {
    const double own = density_at(point);
    point.rho += 1e-3;
    return std::abs(own) + std::abs(density_at(point) - own) / 1e-3;
  });
  const double scale = snapshot.integrate(size);
  return {"", snapshot.integrate(density_at), scale, rounding + conserved_share / 100 * scale};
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
  require_invariants(member);
  for (const Value& entry : member.settings.at("densities").some()) {
    entry.allow_only({"name", "source", "density", "h0_flux", "conserved"});
    (void)formula_of(entry.at("density"), member.solved.equation);
    if (entry.has("h0_flux") && member.solved.route() != Route::coupled_dispersionless)
      entry.at("h0_flux").refuse(member.solved.method.scheme + " has no H0");
  }
}

double height_of(const Snapshot& now) {
  const auto power = [&](int n) {
    return now.integrate(
        [&](const Point& p) { return std::pow(now.equation.largest_modulus(p.q), n); });
  };
  return std::sqrt(power(4) / power(2));
}

struct Integral {
  Measurement initial{};
  Measurement change{};
  Measurement true_change{};  ///< the same, on a finer run if the member's own cannot tell
};

std::vector<Integral> integrals_of(const Member& member, const Case& solved) {
  Simulation run = start_run(solved);
  const Snapshot start = run.snapshot();
  const Snapshot end = end_of(run, solved);
  std::vector<Integral> integrals;
  for (const Value& entry : member.settings.at("densities").list()) {
    const Value* share = entry.find("h0_flux");
    const double outflow = share == nullptr ? 0 : share->real() * run.invariants().at("H0").outflow;
    Measurement initial = integrate(entry.at("density"), start);
    Measurement change = integrate(entry.at("density"), end);
    change = {"its change", std::abs(change.value - initial.value + outflow),
              std::max(initial.scale, change.scale), std::max(initial.floor, change.floor)};
    if (solved.accuracy) change.floor += change.scale * *solved.accuracy / height_of(start);
    initial.floor = change.floor;
    integrals.push_back({initial, change, change});
  }
  return integrals;
}

/// A run's own error would be far larger on half the cells, at a looser tolerance.
bool is_the_same_when_coarser(const Member& member, const std::vector<Integral>& integrals,
                              const std::function<bool(const Integral&)>& is_in_doubt) try {
  Case coarser = member.solved;
  if (coarser.accuracy || coarser.edges || coarser.cells < 2 || coarser.method.has_fixed_step())
    return false;
  coarser.cells /= 2;
  coarser.method.tolerance = std::min(1e4 * coarser.method.tolerance, 1.0);
  const std::vector<Integral> rough = integrals_of(member, coarser);
  return std::ranges::equal(integrals, rough, [&](const Integral& own, const Integral& other) {
    return !is_in_doubt(own) || std::abs(other.change.value / own.change.value - 1) < 1e-3;
  });
} catch (const Breakdown&) {
  return false;
}

/// A small change may be the run's own error, so it is measured again: on a coarser run, and on a
/// finer one unless that agrees.
std::vector<Integral> measure_integrals(const Member& member) {
  std::vector<Integral> integrals = integrals_of(member, member.solved);
  const auto is_in_doubt = [](const Integral& one) {
    return !stays_under(conserved_share, one.change).holds() && !exceeds(0.01, one.change).holds();
  };
  if (std::ranges::none_of(integrals, is_in_doubt) ||
      is_the_same_when_coarser(member, integrals, is_in_doubt))
    return integrals;
  Case finer = member.solved;
  if (finer.accuracy) {
    *finer.accuracy = std::min(*finer.accuracy, 1e-6) * 1e-5;
  } else {
    finer.cells *= finer.edges ? 1 : 2;
    finer.method.degree = std::min(finer.method.degree + 4, max_degree);
    finer.method.step /= 16;
    finer.method.tolerance = std::min(finer.method.tolerance, 1e-14);
    finer.method.quadrature = 0;
  }
  const std::vector<Integral> better = integrals_of(member, finer);
  for (std::size_t i = 0; i < integrals.size(); ++i) {
    Measurement& change = integrals[i].true_change = better[i].change;
    change.floor += std::abs(change.value - integrals[i].change.value);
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
  const auto results = measure_members(study, measure_integrals);
  for (std::size_t m = 0; m < results.size(); ++m) {
    const Member& member = study.members[m];
    for (std::size_t i = 0; i < results[m].size(); ++i) {
      const Value& entry = member.settings.at("densities").list()[i];
      auto [initial, change, true_change] = results[m][i];
      const bool conserved = entry.at("conserved").boolean();
      const std::string& source = entry.at("source").string();
      const std::string name =
          fmt::format("{} {} {}", member.label(), entry.at("name").string(), source);
      initial.name = name + " initial";
      change.name = name + " change";
      study.record(member, initial);
      study.record(member, change);
      study.expect(member, name + (conserved ? " is conserved" : " is not conserved"),
                   (conserved ? stays_under : exceeds)(conserved_share, true_change));
      const Finding found = stays_under(conserved_share, true_change);
      const char* const otherwise = found.fails() ? "no" : "cannot tell";
      const Cell formula = formula_cell(entry.at("density").string(), member.solved.equation);
      if (const Value* column = column_of(study, member);
          column != nullptr && source == "printed") {
        const std::string& own = entry.at("name").string();
        printed.add({{"", own}, {" ", "formula"}}, column->string(), formula);
        printed.add({{"", own}, {" ", "change"}}, column->string(), Cell::number(change.value));
      }
      table.rows.push_back({{member.named(member.label())},
                            {entry.at("name").string()},
                            {source},
                            formula,
                            Cell::number(initial.value),
                            Cell::number(change.value),
                            {found.holds() ? "yes" : otherwise}});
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
