#pragma once

#include <cstddef>
#include <functional>
#include <shortpulse/mesh.hpp>
#include <span>
#include <vector>

namespace shortpulse {

/// A piecewise polynomial. In each cell it is the sum of modes[i] * sqrt(2i + 1) * L_i(xi), with
/// Legendre's L_i, so that mode 0 is the mean and the squared modes add up to the mean square.
class Field {
 public:
  /// The zero field. Throws InvalidArgument unless 0 <= degree <= 24.
  Field(Mesh mesh, int degree);
  /// The L2 projection of f(y).
  static Field project(const Mesh& mesh, int degree, const std::function<double(double)>& f);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] int degree() const { return static_cast<int>(count_) - 1; }
  [[nodiscard]] std::span<double> modes(std::size_t cell) {
    return {&modes_[cell * count_], count_};
  }
  [[nodiscard]] std::span<const double> modes(std::size_t cell) const {
    return {&modes_[cell * count_], count_};
  }

  [[nodiscard]] double at(std::size_t cell, double xi) const;
  /// The value at y. Outside the mesh, the nearest cell's polynomial is continued.
  [[nodiscard]] double operator()(double y) const;

  /// Adds factor * other, which must have as many cells and no higher degree.
  Field& add(double factor, const Field& other);
  [[nodiscard]] Field derivative() const;
  /// The continuous antiderivative that takes `right_value` at the right end.
  [[nodiscard]] Field antiderivative(double right_value) const;
  [[nodiscard]] double integral() const;
  /// An upper bound on the distance from the mean within `cell`.
  [[nodiscard]] double spread(std::size_t cell) const;
  /// Every y, in increasing order, at which a continuous field passes through `level`.
  [[nodiscard]] std::vector<double> crossings(double level) const;

 private:
  Mesh mesh_;
  std::size_t count_;
  std::vector<double> modes_;
};

}  // namespace shortpulse
