// A manufactured solution, from the formulas of [initial].
#include <cmath>

#include "common/cases/readers.hpp"
#include "common/cases/smooth_formula.hpp"
#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

using Places = std::vector<std::pair<double, double>>;

Places grid_over(const Case& read) {
  constexpr int times = 16;
  Places places;
  const Mesh mesh = Mesh::uniform(read.domain.left, read.domain.right, 128);
  for (int i = 0; i <= times; ++i) {
    for (const double y : mesh.edges()) places.emplace_back(y, read.end * i / times);
  }
  return places;
}

void require_periodic(const Value& given, const Smooth& f, const Places& grid, Interval period) {
  double size = 0;
  for (const auto& [y, s] : grid) size = std::max(size, std::abs(f(y, s).value));
  for (const auto& [y, s] : grid) {
    if (y != period.left || std::abs(f(y, s).value - f(period.right, s).value) <= 1e-9 * size)
      continue;
    given.refuse(fmt::format(
        "must be periodic, but at s = {:g} it is {:g} at the left end and {:g} at the right", s,
        f(y, s).value, f(period.right, s).value));
  }
}

/// It refuses its key wherever it is not finite, even in the middle of a run.
Smooth function_of(const Value& given, const Case& read, const Constants& constants) {
  const std::string text =
      given.kind == Value::Kind::text ? given.text : fmt::format("{}", given.real());
  std::optional<SmoothFormula> formula;
  try {
    formula.emplace(text, constants);
  } catch (const InputError& error) {
    given.refuse(error.what());
  }
  Smooth checked = [given, of = *formula](double y, double s) {
    const Jet f = of(y, s);
    if (std::isfinite(f.value + f.y + f.s + f.ys)) return f;
    given.refuse(fmt::format("{} not finite at y = {:g}, s = {:g}",
                             std::isfinite(f.value) ? "has a derivative that is" : "is", y, s));
  };
  const Places grid = grid_over(read);
  for (const auto& [y, s] : grid) checked(y, s);
  if (formula->has_pole(grid))
    given.refuse(
        "is not finite, or not smooth, somewhere in the domain: what it divides by, or takes a "
        "root or logarithm of, passes through zero");
  if (read.periodic) require_periodic(given, checked, grid, read.domain);
  return checked;
}

}  // namespace

bool is_manufactured(const Value& document) {
  return document.has("initial.solution") &&
         lower(trim(document.at("initial.solution").text)) == "manufactured";
}

Solution read_manufactured(const Case& read, const Constants& constants) {
  const Value& initial = read.initial();
  const Equation& equation = read.equation;
  if (read.route() == Route::direct || read.scheme().is_collocation()) {
    read.document.at("scheme").refuse(read.method.scheme +
                                      " takes no manufactured solution; name one of the paper's "
                                      "schemes on the CD or the sine-Gordon route");
  }
  Names of_cd = equation.fields;
  of_cd.insert(of_cd.begin(), "rho");
  const Names angles = equation.components() == 2 ? Names{"z", "z_tilde"} : Names{"z"};
  // A study of schemes on both routes gives the formulas of both.
  Names keys{"solution"};
  for (const auto& [route, own] :
       {std::pair{Route::coupled_dispersionless, of_cd}, {Route::sine_gordon, angles}}) {
    if (equation.has(route)) keys.insert(keys.end(), own.begin(), own.end());
  }
  initial.allow_only(keys);
  const bool has_angles = read.route() == Route::sine_gordon;
  const Names& needed = has_angles ? angles : of_cd;
  std::vector<Smooth> functions;
  for (const std::string& key : needed) {
    if (!initial.has(key))
      initial.refuse(fmt::format("{} needs a formula in y and s for each of {}", read.method.scheme,
                                 fmt::join(needed, ", ")));
    const Value& given = initial.at(key);
    const bool is_complex = equation.complex && key != "rho";
    if (!is_complex || given.kind != Value::Kind::table) {
      functions.push_back(function_of(given, read, constants));
      if (is_complex) functions.push_back(function_of(Value::of(0), read, constants));
      continue;
    }
    given.allow_only({"re", "im"});
    for (const char* part : {"re", "im"})
      functions.push_back(
          function_of(given.has(part) ? given.at(part) : Value::of(0), read, constants));
  }
  return manufactured(equation, read.route(), functions, read.domain.right);
}

}  // namespace shortpulse::harness
