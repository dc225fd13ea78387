#pragma once

#include <shortpulse/field.hpp>
#include <shortpulse/problem.hpp>
#include <vector>

namespace shortpulse {

/// The numerical solution at one time, as functions of y. On the direct route y is x.
struct Snapshot {
  Equation equation;
  double time = 0;
  Field x;
  Field rho;
  std::vector<Field> q{};
  std::vector<Field> q_y{};
  std::vector<Field> z{};  ///< empty off the sine-Gordon route
  bool periodic = false;

  [[nodiscard]] const Mesh& mesh() const { return x.mesh(); }
  /// x, rho, q, q_y and z at the reference coordinate xi of `cell`.
  [[nodiscard]] Point at(std::size_t cell, double xi) const;
  [[nodiscard]] Point at(double y) const;
  /// One point for each branch of the profile over `position` on the x axis, in order of y.
  [[nodiscard]] std::vector<Point> branches(double position) const;
  /// The same for many positions, in rising order, at far less cost for each. It calls
  /// visit(i, point) for each branch over positions[i]; the calls for one i are in order of y.
  void branches(std::span<const double> positions,
                const std::function<void(std::size_t, const Point&)>& visit) const;
  /// Whether x turns back anywhere, so that the fields are not functions of it.
  [[nodiscard]] bool is_folded() const;
  /// The stretch of y outside which the fields are under `share` of their peak, with a margin.
  [[nodiscard]] Interval extent(double share) const;
  /// The integral over y of a function of the solution.
  [[nodiscard]] double integrate(const std::function<double(const Point&)>& density) const;
};

}  // namespace shortpulse
