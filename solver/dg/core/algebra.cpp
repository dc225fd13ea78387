#include "dg/core/algebra.hpp"

#include <algorithm>
#include <cmath>

namespace shortpulse::detail {
Components multiply(const Matrix& matrix, const Components& vector) {
  Components product{};
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (std::size_t j = 0; j < matrix.size(); ++j) product[i] += matrix[i][j] * vector[j];
  }
  return product;
}

std::vector<Field> multiply(const Matrix& matrix, const std::vector<Field>& fields) {
  std::vector<Field> product;
  for (const auto& row : matrix) {
    Field& sum = product.emplace_back(fields.front().mesh(), fields.front().degree());
    for (std::size_t j = 0; j < row.size(); ++j) sum.add(row[j], fields[j]);
  }
  return product;
}

double largest_magnitude(const Components& q) {
  return std::abs(std::ranges::max(q, {}, [](double value) { return std::abs(value); }));
}

double rho_of_angles(const Equation& equation, const Components& z) {
  const std::size_t count = equation.components();
  double r = 0;
  for (std::size_t a = 0; a < count; ++a) r += std::cos(equation.c * z[a]);
  return (r / static_cast<double>(count) + equation.c - 1) / equation.c;
}

}  // namespace shortpulse::detail
