#pragma once

#include <functional>
#include <shortpulse/field.hpp>
#include <shortpulse/problem.hpp>
#include <vector>

namespace shortpulse {

/// An initial pulse q(x), held as a piecewise polynomial of high degree. It is zero outside the
/// interval on which it was given. All members throw InvalidArgument for unusable data.
class Pulse {
 public:
  /// Fits `shape` on [left, right], to round-off where it is smooth. `shape` is not kept.
  Pulse(Equation equation, const std::function<Components(double x)>& shape, double left,
        double right);
  /// Interpolates samples[component][i], given at eight or more increasing x[i].
  Pulse(Equation equation, const std::vector<double>& x, const Matrix& samples);

  [[nodiscard]] Components operator()(double x) const;
  [[nodiscard]] double left() const { return shape_.front().mesh().left(); }
  [[nodiscard]] double right() const { return shape_.front().mesh().right(); }
  /// An estimate of how far the fit is from the pulse meant: large for coarse or noisy samples.
  [[nodiscard]] double uncertainty() const { return uncertainty_; }

  /// The problem for `route` on the part [left, right] of the x axis, with cells of equal width
  /// in y. It is periodic on the direct route; otherwise the field is zero to the right.
  [[nodiscard]] Problem problem(Route route, double left, double right, std::size_t cells) const;
  /// The same, with the cell edges at the given x.
  [[nodiscard]] Problem problem(Route route, const Mesh& mesh_in_x) const;

 private:
  Equation equation_;
  std::vector<Field> shape_;
  double uncertainty_ = 0;
};

}  // namespace shortpulse
