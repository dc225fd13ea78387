#include "dg/core/algebra.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

#include "dg/core/require.hpp"

namespace shortpulse::detail {
namespace {

Eigen::MatrixXd to_eigen(const Matrix& matrix) {
  const auto n = std::ssize(matrix);
  Eigen::MatrixXd result(n, n);
  for (Eigen::Index i = 0; i < n; ++i) {
    for (Eigen::Index j = 0; j < n; ++j) result(i, j) = matrix[i][j];
  }
  return result;
}

Matrix from_eigen(const Eigen::MatrixXd& matrix) {
  Matrix result;
  for (const auto& row : matrix.rowwise()) result.emplace_back(row.begin(), row.end());
  return result;
}

}  // namespace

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

Matrix inverse(const Matrix& matrix) {
  const Eigen::FullPivLU<Eigen::MatrixXd> factors(to_eigen(matrix));
  require(factors.isInvertible(), "the matrix of the sine-Gordon angles must be invertible");
  return from_eigen(factors.inverse());
}

double largest_magnitude(const Components& q) {
  return std::abs(std::ranges::max(q, {}, [](double value) { return std::abs(value); }));
}

Diagonalised diagonalise(const Matrix& pairing) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(to_eigen(pairing));
  Diagonalised result{.to_diagonal = from_eigen(solver.eigenvectors().transpose()),
                      .from_diagonal = from_eigen(solver.eigenvectors())};
  std::copy_n(solver.eigenvalues().data(), pairing.size(), result.weights.begin());
  return result;
}

double rho_of_angles(const Equation& equation, const Components& z) {
  const std::size_t count = equation.components();
  double r = 0;
  for (std::size_t a = 0; a < count; ++a) r += std::cos(equation.c * z[a]);
  return (r / static_cast<double>(count) + equation.c - 1) / equation.c;
}

}  // namespace shortpulse::detail
