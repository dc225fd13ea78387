#pragma once

#include <functional>
#include <shortpulse/equation.hpp>
#include <shortpulse/mesh.hpp>

namespace shortpulse {

/// A solution at one point (y, s).
struct Point {
  double x = 0;
  double rho = 1;
  Components q{};
  Components q_y{};
  Components q_s{};
  Components z{};  ///< the sine-Gordon angles, which matter only modulo 2 pi / c
  Components z_y{};
};

/// An equation with its mesh and data. Waves travel left, so the right end is the inflow.
struct Problem {
  Equation equation;
  Mesh mesh;
  /// The data at s = 0. Schemes read x, rho, q and, on the sine-Gordon route, z; no derivatives.
  std::function<Point(double y)> initial{};
  /// q, q_s and z at the right end, and rho for the ghost closure. If empty, the field is zero.
  std::function<Point(double s)> right{};
  /// q at the left end, for the h0 schemes, which take the interior trace if it is empty. The ghost
  /// closure needs it, with q_s and rho.
  std::function<Point(double s)> left{};
  /// If true, `right` and `left` are not read.
  bool periodic = false;
  /// What is added to the rates of rho and q_y on the CD route, or of z_y on the sine-Gordon route;
  /// and to that of x, at the right end. The invariants are then not kept.
  std::function<Point(double y, double s)> source{};
};

}  // namespace shortpulse
