// How far another solver's points are from a true profile. docs/verifying.md has the definitions.
#pragma once

#include <cstdint>
#include <optional>
#include <shortpulse/norms.hpp>

namespace shortpulse {

struct Comparison {
  /// For each point, its distance from the true curve in the space of x and the components, and
  /// the y of the nearest place on that curve.
  std::vector<double> distances{}, labels{};
  double distance = 0;  ///< the greatest of them
  /// Of the error in the fields at the points' own x. There are none if the truth is folded.
  std::optional<Norms> errors{};
  Errors field_errors{};  ///< the same for each field alone
};

/// The norms of an error that is known at these places, in any order, by the trapezoidal rule. With
/// a `period`, the rule goes once around it.
Norms sampled_norms(const std::vector<double>& places, const std::vector<double>& errors,
                    double period = 0);

/// components[a][i] belongs to x[i], and the points may come in any order. Throws InvalidArgument
/// unless they are finite, and have the equation's components.
Comparison compare(const Snapshot& truth, const std::vector<double>& x, const Matrix& components);

/// A stretch of the true curve that the points leave out.
struct Omission {
  enum class Kind : std::uint8_t { left_end, right_end, gap };
  Kind kind = Kind::gap;
  Interval x{};
  /// The largest field beyond an end, or the curve's greatest distance from the chord of a gap.
  double size = 0;
  bool has_loop = false;
};

/// The largest one within `wanted`, in y, whose size is over `negligible`. The usual space between
/// the points is no gap, unless they are too few to show the curve's shape.
std::optional<Omission> omission(const Snapshot& truth, std::vector<double> labels, Interval wanted,
                                 double negligible);

/// An exact solution at one time, over `domain` in y, to about `accuracy` or else to round-off.
Snapshot snapshot_of(const Solution& solution, Interval domain, double time, double accuracy = 0);

}  // namespace shortpulse
