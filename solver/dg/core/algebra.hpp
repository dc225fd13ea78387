// The small linear algebra of a family's matrices.
#pragma once

#include <shortpulse/equation.hpp>
#include <shortpulse/field.hpp>

namespace shortpulse::detail {

Components multiply(const Matrix& matrix, const Components& vector);
std::vector<Field> multiply(const Matrix& matrix, const std::vector<Field>& fields);
Matrix inverse(const Matrix& matrix);
double largest_magnitude(const Components& q);

/// Components in which the pairing is diagonal, so that a kernel can treat them one by one.
struct Diagonalised {
  Components weights{};
  Matrix to_diagonal{};
  Matrix from_diagonal{};
};
Diagonalised diagonalise(const Matrix& pairing);

/// rho on the sine-Gordon route, where r is the mean of cos(c z) over the angles.
double rho_of_angles(const Equation& equation, const Components& z);

}  // namespace shortpulse::detail
