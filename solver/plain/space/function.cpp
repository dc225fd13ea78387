// Arithmetic on plain::Function. A factor costs nothing, since it stays outside the expression.
#include <cmath>

#include "dg/core/require.hpp"
#include "plain/space/forms.hpp"

namespace shortpulse {
namespace {

using detail::Expression;
using detail::Pointwise;
using plain::Function;

/// Both have one component, and a is no number.
Function pointwise(Pointwise operation, const Function& a, const Function& b = 0,
                   double constant = 0, void (*change)(std::span<double>) = nullptr) {
  using enum Pointwise;
  const Expression& first = *Expression::of(a);
  const Expression* const second = Expression::of(b);
  Expression::Shape shape = first.shape;
  if (second != nullptr) {
    detail::require(
        shape.is_on_edges == second->shape.is_on_edges && first.forms->is_like(*second->forms),
        "a function on the cells cannot be combined with values at the edges; take its traces");
    const int other = second->shape.degree;
    shape.degree = operation == product ? std::min(shape.degree + other, Expression::no_polynomial)
                                        : std::max(shape.degree, other);
    shape.is_linear = shape.is_linear && second->shape.is_linear;
    shape.nodes += second->shape.nodes;
  }
  const bool is_linear = change == nullptr && (operation == line || operation == sum);
  shape.is_linear = shape.is_linear && is_linear;
  if (!is_linear && operation != product) shape.degree = Expression::no_polynomial;
  ++shape.nodes;
  Function result = first.forms->make(Expression::Kind::pointwise, shape, a, b);
  Expression::of(result)->operation = operation;
  Expression::of(result)->constant = constant;
  Expression::of(result)->change = change;
  return shape.nodes > Expression::most_nodes ? first.forms->computed(result) : result;
}

Function sum_of(const Function& a, const Function& b) {
  const bool has_a = Expression::of(a) != nullptr;
  const bool has_b = Expression::of(b) != nullptr;
  if (has_a && has_b) return pointwise(Pointwise::sum, a, b);
  if (!has_a && !has_b) return Expression::factor(a) + Expression::factor(b);
  const double number = Expression::factor(has_a ? b : a);
  const Function& other = has_a ? a : b;
  return number == 0 ? other : pointwise(Pointwise::line, other, 0, number);
}

Function product_of(const Function& a, const Function& b) {
  const double factor = Expression::factor(a) * Expression::factor(b);
  if (Expression::of(a) == nullptr) return Expression::times(factor, Expression::of(b));
  if (Expression::of(b) == nullptr) return Expression::times(factor, Expression::of(a));
  return Expression::times(factor, Expression::of(pointwise(Pointwise::product, a, b)));
}

Function quotient_of(const Function& a, const Function& b) {
  const double factor = Expression::factor(a) / Expression::factor(b);
  if (Expression::of(b) == nullptr) return Expression::times(factor, Expression::of(a));
  return Expression::times(
      factor, Expression::of(Expression::of(a) == nullptr ? pointwise(Pointwise::reciprocal, b)
                                                          : pointwise(Pointwise::quotient, a, b)));
}

Function larger_of(const Function& a, const Function& b) {
  if (Expression::of(a) == nullptr) {
    return Expression::of(b) == nullptr ? std::max(Expression::factor(a), Expression::factor(b))
                                        : pointwise(Pointwise::larger, b, 0, Expression::factor(a));
  }
  return Expression::of(b) == nullptr ? pointwise(Pointwise::larger, a, 0, Expression::factor(b))
                                      : pointwise(Pointwise::larger, a, b);
}

Function combined(const Function& a, const Function& b,
                  Function (*operation)(const Function&, const Function&)) {
  const std::size_t count = std::max(Expression::components(a), Expression::components(b));
  if (count == 1) return operation(a, b);
  return Expression::by_component(count, [&](std::size_t n) {
    return operation(Expression::component(a, n), Expression::component(b, n));
  });
}

/// `of_number` changes its argument, and `of_function` gives a new one.
Function by_kind(const Function& f, const auto& of_number, const auto& of_function) {
  return Expression::by_component(Expression::components(f), [&](std::size_t a) {
    if (Expression::of(f, a) != nullptr) return of_function(Expression::component(f, a));
    double number = Expression::factor(f, a);
    of_number(std::span(&number, 1));
    return Function(number);
  });
}

Function of_each(const Function& f, Pointwise operation, double (*of_number)(double)) {
  return by_kind(
      f, [&](std::span<double> one) { one[0] = of_number(one[0]); },
      [&](const Function& one) { return pointwise(operation, one); });
}

}  // namespace

namespace plain {

Function operator+(const Function& a, const Function& b) { return combined(a, b, sum_of); }
Function operator-(const Function& a, const Function& b) { return a + -b; }
Function operator*(const Function& a, const Function& b) { return combined(a, b, product_of); }
Function operator/(const Function& a, const Function& b) { return combined(a, b, quotient_of); }
Function sin(const Function& angle) {
  return of_each(angle, Pointwise::sine, [](double one) { return std::sin(one); });
}
Function cos(const Function& angle) {
  return of_each(angle, Pointwise::cosine, [](double one) { return std::cos(one); });
}

Function sqrt(const Function& f) {
  return of_each(f, Pointwise::root, [](double one) { return std::sqrt(one); });
}
Function max(const Function& a, const Function& b) { return combined(a, b, larger_of); }
Function min(const Function& a, const Function& b) { return -max(-a, -b); }
Function abs(const Function& f) { return max(f, -f); }

Function Function::mapped(void (*change)(std::span<double>)) const {
  return by_kind(*this, change, [&](const Function& one) {
    return pointwise(Pointwise::line, one, 0, 0, change);
  });
}

Function Function::mapped_now(const std::function<void(std::span<double>)>& change) const {
  return by_kind(*this, change, [&](const Function& one) {
    return Expression::of(one)->forms->sampled(one, change);
  });
}

double State::parameter(std::string_view name) const {
  const auto found = parameters->find(name);
  detail::require(found != parameters->end(), "the scheme reads the parameter '", name,
                  "', which it has not declared in add_scheme");
  return found->second;
}

Function State::pair(const Function& a, const Function& b) const {
  const Matrix& pairing = equation.pairing;
  detail::require(
      Expression::components(a) == pairing.size() && Expression::components(b) == pairing.size(),
      "pair needs two functions with the equation's components");
  Function sum;
  for (std::size_t m = 0; m < pairing.size(); ++m) {
    for (std::size_t n = 0; n < pairing.size(); ++n) {
      if (pairing[m][n] == 0) continue;
      sum = sum_of(sum, product_of(Expression::times(pairing[m][n] * Expression::factor(a, m),
                                                     Expression::of(a, m)),
                                   Expression::component(b, n)));
    }
  }
  return sum;
}

}  // namespace plain
}  // namespace shortpulse
