#include "cases/formula.hpp"

#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numbers>

#include "io/failure.hpp"

namespace shortpulse::harness {
namespace {

// muparser's parsers share static state while they are made.
std::mutex construction;

bool assigns(std::string text) {
  for (const char* comparison : {"==", "<=", ">=", "!="}) text = replace_all(text, comparison, "");
  return text.find('=') != std::string::npos;
}

}  // namespace

Formula::Formula(std::string_view text, const Names& variables, const Constants& constants)
    : values_(variables.size()) {
  const std::string expression = replace_all(lower(text), "**", "^");
  if (assigns(expression)) throw InputError("the formula {} must not contain '='", quote(text));
  const std::lock_guard lock(construction);
  try {
    parser_ = std::make_unique<mu::Parser>();
    // muparser's own pi has 13 digits, its asinh fails far to the left, and it has no sech.
    for (const char* name : {"pi", "_pi"}) parser_->DefineConst(name, std::numbers::pi);
    parser_->DefineFun("asinh", +[](double x) { return std::asinh(x); });
    parser_->DefineFun("sech", +[](double x) { return 1 / std::cosh(x); });
    parser_->DefineFun("erf", +[](double x) { return std::erf(x); });
    for (const auto& [name, value] : constants) parser_->DefineConst(name, value);
    for (std::size_t i = 0; i < variables.size(); ++i)
      parser_->DefineVar(variables[i], &values_[i]);
    parser_->SetExpr(expression);
    parser_->Eval();
  } catch (const mu::Parser::exception_type& error) {
    Names known = variables;
    known.emplace_back("pi");
    for (const auto& constant : constants) known.push_back(constant.first);
    throw InputError("cannot read the formula {}: {} (the names here are {})", quote(text),
                     error.GetMsg().substr(0, 120), fmt::join(known, ", "));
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
