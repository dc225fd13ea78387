#include "common/cases/smooth_formula.hpp"

#include <muParser.h>

#include <cmath>
#include <numbers>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

using Note = SmoothFormula::Note;
using Derivatives = std::array<double, 3>;

Derivatives power(double x, double p) {
  const auto term = [x](double factor, double exponent) {
    return factor == 0 ? 0 : factor * std::pow(x, exponent);
  };
  if (p == 2) return {x * x, 2 * x, 2};
  if (p == -1) return {1 / x, -1 / (x * x), 2 / (x * x * x)};
  return {std::pow(x, p), term(p, p - 1), term(p * (p - 1), p - 2)};
}

/// For an inverse function, whose slope is sign (a + b x^2)^p.
Derivatives inverse(double value, double x, double sign, double a, double b, double p) {
  const double slope = sign * std::pow(a + b * x * x, p);
  return {value, slope, slope * 2 * p * b * x / (a + b * x * x)};
}

// NOLINTBEGIN(readability-named-parameter): only a power has an exponent.
/// For a function whose second derivative is `sign` times itself.
Derivatives harmonic(double value, double slope, double sign) {
  return {value, slope, sign * value};
}
Derivatives sine(double x, double) { return harmonic(std::sin(x), std::cos(x), -1); }
Derivatives cosine(double x, double) { return harmonic(std::cos(x), -std::sin(x), -1); }
Derivatives exponential(double x, double) {
  const double value = std::exp(x);
  return {value, value, value};
}
Derivatives logarithm(double x, double) { return {std::log(x), 1 / x, -1 / (x * x)}; }
Derivatives sinh_rule(double x, double) { return harmonic(std::sinh(x), std::cosh(x), 1); }
Derivatives cosh_rule(double x, double) { return harmonic(std::cosh(x), std::sinh(x), 1); }
Derivatives tanh_rule(double x, double) {
  const double slope = std::pow(std::cosh(x), -2);
  return {std::tanh(x), slope, -2 * std::tanh(x) * slope};
}
Derivatives sech_rule(double x, double) {
  const double sech = 1 / std::cosh(x);
  return {sech, -sech * std::tanh(x), sech * (1 - 2 * sech * sech)};
}
Derivatives erf_rule(double x, double) {
  const double slope = 2 * std::numbers::inv_sqrtpi * std::exp(-x * x);
  return {std::erf(x), slope, -2 * x * slope};
}
Derivatives asin_rule(double x, double) { return inverse(std::asin(x), x, 1, 1, -1, -0.5); }
Derivatives acos_rule(double x, double) { return inverse(std::acos(x), x, -1, 1, -1, -0.5); }
Derivatives atan_rule(double x, double) { return inverse(std::atan(x), x, 1, 1, 1, -1); }
Derivatives asinh_rule(double x, double) { return inverse(std::asinh(x), x, 1, 1, 1, -0.5); }
Derivatives acosh_rule(double x, double) { return inverse(std::acosh(x), x, 1, -1, 1, -0.5); }
Derivatives atanh_rule(double x, double) { return inverse(std::atanh(x), x, 1, 1, -1, -1); }
// NOLINTEND(readability-named-parameter)

// muparser has only numbers, so a note goes through it as a number that no formula would hold.
constexpr double first_note = 0x1p1000;
constexpr double note_spacing = 0x1p960;
thread_local std::vector<Note> noted;

bool is_note(double value) { return value >= first_note && std::isfinite(value); }
double note(const Note& next) {
  noted.push_back(next);
  return first_note + note_spacing * static_cast<double>(noted.size() - 1);
}
std::size_t index_of(double value) {
  if (!is_note(value)) value = note({.number = value});
  return std::min(static_cast<std::size_t>((value - first_note) / note_spacing), noted.size() - 1);
}

double plus(double a, double b) {
  return is_note(a) || is_note(b) ? note({Note::Kind::sum, index_of(a), index_of(b)}) : a + b;
}
double times(double a, double b) {
  return is_note(a) || is_note(b) ? note({Note::Kind::product, index_of(a), index_of(b)}) : a * b;
}
template <SmoothFormula::Rule Of>
double applied(double x) {
  return is_note(x) ? note({.kind = Note::Kind::function, .a = index_of(x), .rule = Of})
                    : Of(x, 0)[0];
}
double raised(double x, double p) {
  if (is_note(p)) return applied<exponential>(times(p, applied<logarithm>(x)));
  return is_note(x)
             ? note({.kind = Note::Kind::function, .a = index_of(x), .number = p, .rule = power})
             : std::pow(x, p);
}
double over(double a, double b) {
  return is_note(a) || is_note(b) ? times(a, raised(b, -1)) : a / b;
}

void define_notation(mu::Parser& parser, const Constants& constants) {
  parser.EnableBuiltInOprt(false);
  parser.EnableOptimizer(false);
  parser.ClearFun();
  parser.ClearInfixOprt();
  parser.DefineOprt("+", plus, mu::prADD_SUB);
  parser.DefineOprt("-", +[](double a, double b) { return plus(a, times(-1, b)); }, mu::prADD_SUB);
  parser.DefineOprt("*", times, mu::prMUL_DIV);
  parser.DefineOprt("/", over, mu::prMUL_DIV);
  parser.DefineOprt("^", raised, mu::prPOW, mu::oaRIGHT);
  parser.DefineInfixOprt("-", +[](double a) { return times(-1, a); });
  parser.DefineInfixOprt("+", +[](double a) { return a; });
  for (const char* name : {"pow", "power"}) parser.DefineFun(name, raised);
  const std::map<std::string, double (*)(double)> functions{
      {"sin", applied<sine>},
      {"cos", applied<cosine>},
      {"exp", applied<exponential>},
      {"log", applied<logarithm>},
      {"ln", applied<logarithm>},
      {"sinh", applied<sinh_rule>},
      {"cosh", applied<cosh_rule>},
      {"tanh", applied<tanh_rule>},
      {"sech", applied<sech_rule>},
      {"erf", applied<erf_rule>},
      {"asin", applied<asin_rule>},
      {"acos", applied<acos_rule>},
      {"atan", applied<atan_rule>},
      {"asinh", applied<asinh_rule>},
      {"acosh", applied<acosh_rule>},
      {"atanh", applied<atanh_rule>},
      {"sqrt", [](double x) { return raised(x, 0.5); }},
      {"tan", [](double x) { return over(applied<sine>(x), applied<cosine>(x)); }}};
  for (const auto& [name, function] : functions) {
    if (!constants.contains(name)) parser.DefineFun(name, function);
    if (name.starts_with('a')) parser.DefineFun("arc" + name.substr(1), function);
  }
  parser.DefineConst("pi", std::numbers::pi);
  parser.DefineConst("e", std::numbers::e);
  for (const auto& [name, value] : constants) parser.DefineConst(name, value);
}

}  // namespace

SmoothFormula::SmoothFormula(std::string_view text, const Constants& constants) {
  Names variables{"y", "s"};
  if (!constants.contains("t")) variables.emplace_back("t");
  (void)Formula(text, variables, constants);  // which explains the usual mistakes
  const std::lock_guard lock(making_a_parser);
  mu::Parser parser;
  noted.clear();
  try {
    define_notation(parser, constants);
    for (const std::string& name : variables)
      parser.DefineConst(name, note({name == "y" ? Note::Kind::y : Note::Kind::s}));
    parser.SetExpr(plain_form(text));
    // The last note is the result.
    if (const std::size_t result = index_of(parser.Eval()); result + 1 < noted.size())
      note(Note(noted[result]));
  } catch (const mu::Parser::exception_type& error) {
    throw InputError(
        "the formula {} must be smooth, so it cannot have {}; it may have + - * / ^, sqrt, exp, "
        "log, erf, and the circular and hyperbolic functions with their inverses",
        quote(text),
        quote(names_in(error.GetToken()).empty() ? error.GetToken().substr(0, 1)
                                                 : names_in(error.GetToken()).front()));
  }
  notes_ = noted;
}

void SmoothFormula::evaluate(double y, double s, std::vector<Jet>& jets) const {
  jets.resize(notes_.size());
  for (std::size_t i = 0; i < notes_.size(); ++i) {
    const Note& next = notes_[i];
    const Jet& a = jets[next.a];
    const Jet& b = jets[next.b];
    if (next.kind == Note::Kind::function) {
      const auto [value, slope, curvature] = next.rule(a.value, next.number);
      jets[i] = {value, slope * a.y, slope * a.s, slope * a.ys + curvature * a.y * a.s};
    } else if (next.kind == Note::Kind::product) {
      jets[i] = {a.value * b.value, a.y * b.value + a.value * b.y, a.s * b.value + a.value * b.s,
                 a.ys * b.value + a.y * b.s + a.s * b.y + a.value * b.ys};
    } else if (next.kind == Note::Kind::sum) {
      jets[i] = {a.value + b.value, a.y + b.y, a.s + b.s, a.ys + b.ys};
    } else if (next.kind == Note::Kind::number) {
      jets[i] = {next.number};
    } else {
      jets[i] = next.kind == Note::Kind::y ? Jet{.value = y, .y = 1} : Jet{.value = s, .s = 1};
    }
  }
}

Jet SmoothFormula::operator()(double y, double s) const {
  thread_local std::vector<Jet> jets;
  evaluate(y, s, jets);
  return jets.back();
}

bool SmoothFormula::has_pole(const std::vector<std::pair<double, double>>& places) const {
  std::vector<Jet> jets;
  std::vector<std::pair<double, double>> ranges(notes_.size(), {HUGE_VAL, -HUGE_VAL});
  for (const auto& [y, s] : places) {
    evaluate(y, s, jets);
    for (std::size_t i = 0; i < jets.size(); ++i)
      ranges[i] = {std::min(ranges[i].first, jets[i].value),
                   std::max(ranges[i].second, jets[i].value)};
  }
  // A square does not change its sign, but is zero where its base is.
  std::vector<bool> vanishes;
  for (const Note& next : notes_) {
    const bool is_power = next.rule == power;
    if ((next.rule == logarithm || (is_power && next.number < 1 && next.number != 0)) &&
        vanishes[next.a])
      return true;
    const auto [least, most] = ranges[vanishes.size()];
    vanishes.push_back(
        (least < 0 && most > 0) || (is_power && next.number > 0 && vanishes[next.a]) ||
        (next.kind == Note::Kind::product && (vanishes[next.a] || vanishes[next.b])));
  }
  return false;
}

}  // namespace shortpulse::harness
