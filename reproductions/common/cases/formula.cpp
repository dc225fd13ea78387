#include "common/cases/formula.hpp"

#include <fmt/ranges.h>
#include <muParser.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <mutex>
#include <numbers>
#include <numeric>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

using std::numbers::pi;

bool in_name(char letter) {
  return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
}

bool assigns(std::string text) {
  for (const char* comparison : {"==", "<=", ">=", "!="}) text = replace_all(text, comparison, "");
  return text.find('=') != std::string::npos;
}

/// Whether it has a chain such as -1 < x < 1, which muparser would read as (-1 < x) < 1.
bool chains_comparisons(std::string_view text) {
  std::vector<int> comparisons{0};  // since the last && or the like, within each open bracket
  for (const char letter : text) {
    if (letter == '(') comparisons.push_back(0);
    if (letter == ')' && comparisons.size() > 1) comparisons.pop_back();
    if (std::string_view("&|?:,").find(letter) != std::string_view::npos) comparisons.back() = 0;
    if ((letter == '<' || letter == '>') && ++comparisons.back() > 1) return true;
  }
  return false;
}

double heaviside(const double* arguments, int count) {
  if (arguments[0] == 0) return count > 1 ? arguments[1] : 0.5;
  return arguments[0] > 0 ? 1 : 0;
}

double sum_of(const double* arguments, int count) {
  return std::accumulate(arguments, arguments + count, 0.0);
}

// None of muparser's own is kept: they vary with its version, and some are inexact or random.
void define_functions(mu::Parser& parser, const Constants& taken) {
  const auto define = [&](std::initializer_list<const char*> names, auto* function) {
    for (const char* name : names) {
      if (!taken.contains(name)) parser.DefineFun(name, function);
    }
  };
  parser.ClearFun();
  define({"sin"}, +[](double x) { return std::sin(x); });
  define({"cos"}, +[](double x) { return std::cos(x); });
  define({"tan"}, +[](double x) { return std::tan(x); });
  define({"sinh"}, +[](double x) { return std::sinh(x); });
  define({"cosh"}, +[](double x) { return std::cosh(x); });
  define({"tanh"}, +[](double x) { return std::tanh(x); });
  define({"asinh", "arcsinh"}, +[](double x) { return std::asinh(x); });
  define({"acosh", "arccosh"}, +[](double x) { return std::acosh(x); });
  define({"atanh", "arctanh"}, +[](double x) { return std::atanh(x); });
  define({"asin", "arcsin"}, +[](double x) { return std::asin(x); });
  define({"acos", "arccos"}, +[](double x) { return std::acos(x); });
  define({"atan", "arctan"}, +[](double x) { return std::atan(x); });
  define({"atan2", "arctan2"}, +[](double y, double x) { return std::atan2(y, x); });
  define({"exp"}, +[](double x) { return std::exp(x); });
  define({"log", "ln"}, +[](double x) { return std::log(x); });
  define({"log2"}, +[](double x) { return std::log2(x); });
  define({"log10"}, +[](double x) { return std::log10(x); });
  define({"sqrt"}, +[](double x) { return std::sqrt(x); });
  define({"abs"}, +[](double x) { return std::abs(x); });
  define({"sign"}, +[](double x) { return x == 0 || std::isnan(x) ? x : std::copysign(1.0, x); });
  define({"rint"}, +[](double x) { return std::nearbyint(x); });
  define(
      {"min"}, +[](const double* all, int count) { return *std::min_element(all, all + count); });
  define(
      {"max"}, +[](const double* all, int count) { return *std::max_element(all, all + count); });
  define({"sum"}, sum_of);
  define({"avg"}, +[](const double* all, int count) { return sum_of(all, count) / count; });
  define({"sech"}, +[](double x) { return 1 / std::cosh(x); });
  define({"erf"}, +[](double x) { return std::erf(x); });
  define({"erfc"}, +[](double x) { return std::erfc(x); });
  define({"floor"}, +[](double x) { return std::floor(x); });
  define({"ceil"}, +[](double x) { return std::ceil(x); });
  define({"pow", "power"}, +[](double x, double y) { return std::pow(x, y); });
  define({"sinc"}, +[](double x) { return x == 0 ? 1 : std::sin(pi * x) / (pi * x); });
  define({"heaviside"}, heaviside);
}

std::string hint_for(const std::string& text, const Names& known) {
  if (text.find_first_of("[]{}") != std::string::npos) return "use round brackets, as in exp(-x^2)";
  for (const std::string& name : names_in(text)) {
    if (std::ranges::count(known, name) > 0) continue;
    if (name == "i" || name == "j") {
      return "formulas are real, so give a complex field in parts, as in "
             "{ re = \"exp(-x^2) * cos(3*x)\", im = \"exp(-x^2) * sin(3*x)\" }";
    }
    return quote(name) + " is unknown, and a number of your own goes under [parameters]";
  }
  if (std::ranges::count(text, '(') != std::ranges::count(text, ')')) {
    return "its brackets do not match";
  }
  return "write each product with *, as in 2*x, and each function's argument in brackets";
}

}  // namespace

std::string plain_form(std::string_view given) {
  std::string text = lower(given);
  for (const auto& [from, to] : {std::pair{"**", "^"},
                                 {".*", "*"},
                                 {"./", "/"},
                                 {".^", "^"},
                                 {"numpy.", ""},
                                 {"np.", ""},
                                 {"math.", ""},
                                 {"−", "-"},
                                 {"×", "*"},
                                 {"π", "pi"},
                                 {"\t", " "},
                                 {"\n", " "}}) {
    text = replace_all(std::move(text), from, to);
  }
  std::string plain;
  for (const char letter : text) {
    while (letter == '(' && plain.ends_with(' ')) plain.pop_back();
    plain += letter;
  }
  return plain;
}

Names names_in(std::string_view formula) {
  const std::string text = plain_form(formula);
  Names names;
  for (const char* at = text.c_str(); *at != '\0';) {
    const char* const start = at;
    if (double number = 0; std::isdigit(static_cast<unsigned char>(*at)) != 0) {
      at = std::from_chars(at, text.c_str() + text.size(), number).ptr;
    } else {
      while (in_name(*at)) ++at;
      if (at > start) names.emplace_back(start, at);
    }
    at = std::max(at, start + 1);
  }
  return names;
}

Names brackets_in(std::string_view formula) {
  const std::string text = plain_form(formula);
  Names contents;
  std::vector<std::size_t> starts;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if ((text[i] == ')' || text[i] == ',') && !starts.empty()) {
      contents.push_back(text.substr(starts.back(), i - starts.back()));
      starts.pop_back();
    }
    if (text[i] == '(' || text[i] == ',') starts.push_back(i + 1);
  }
  return contents;
}

std::mutex making_a_parser;

Formula::Formula(std::string_view text, const Names& variables, const Constants& constants)
    : values_(variables.size()) {
  const std::string expression = plain_form(text);
  if (assigns(expression)) throw InputError("the formula {} must not contain '='", quote(text));
  if (chains_comparisons(expression)) {
    throw InputError(
        "the formula {} has a chain of comparisons; write a < x < b as (a < x && x < b)",
        quote(text));
  }
  const std::lock_guard lock(making_a_parser);
  parser_ = std::make_unique<mu::Parser>();
  try {
    // muparser's own pi has 13 digits.
    for (const char* name : {"pi", "_pi"}) parser_->DefineConst(name, pi);
    parser_->DefineConst("e", std::numbers::e);
    define_functions(*parser_, constants);
    // Its optimiser rounds the operands of && and || to whole numbers.
    parser_->EnableOptimizer(expression.find_first_of("&|") == std::string::npos);
    for (const auto& [name, value] : constants) parser_->DefineConst(name, value);
    for (std::size_t i = 0; i < variables.size(); ++i)
      parser_->DefineVar(variables[i], &values_[i]);
    parser_->SetExpr(expression);
    parser_->Eval();
  } catch (const mu::Parser::exception_type& error) {
    Names numbers = variables;
    numbers.insert(numbers.end(), {"pi", "e"});
    for (const auto& constant : constants) numbers.push_back(constant.first);
    Names functions;
    for (const auto& function : parser_->GetFunDef()) functions.push_back(function.first);
    Names known = numbers;
    known.insert(known.end(), functions.begin(), functions.end());
    throw InputError(
        "cannot read the formula {}: {}. ({})\nThe names here are {}. The functions are {}.",
        quote(text), hint_for(expression, known), error.GetMsg().substr(0, 120),
        fmt::join(numbers, ", "), fmt::join(functions, ", "));
  }
  if (parser_->GetNumResults() != 1) {
    throw InputError("the formula {} has a comma; write decimals with a point", quote(text));
  }
}

Formula::Formula(Formula&&) noexcept = default;
Formula& Formula::operator=(Formula&&) noexcept = default;
Formula::~Formula() = default;

double Formula::operator()(std::span<const double> values) {
  std::ranges::copy(values, values_.begin());
  return parser_->Eval();
}

}  // namespace shortpulse::harness
