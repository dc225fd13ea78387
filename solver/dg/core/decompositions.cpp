// The part of algebra.hpp that needs Eigen.
#include <Eigen/Eigenvalues>
#include <Eigen/LU>

#include "dg/core/algebra.hpp"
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

Matrix inverse(const Matrix& matrix) {
  const Eigen::FullPivLU<Eigen::MatrixXd> factors(to_eigen(matrix));
  require(factors.isInvertible(), "the matrix of the sine-Gordon angles must be invertible");
  return from_eigen(factors.inverse());
}

Diagonalised diagonalise(const Matrix& pairing) {
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(to_eigen(pairing));
  Diagonalised result{.to_diagonal = from_eigen(solver.eigenvectors().transpose()),
                      .from_diagonal = from_eigen(solver.eigenvectors())};
  std::copy_n(solver.eigenvalues().data(), pairing.size(), result.weights.begin());
  return result;
}

}  // namespace shortpulse::detail
