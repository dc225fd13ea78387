// How far one slice of a file is from the truth, under each kind of sampling.
#pragma once

#include <shortpulse/comparison.hpp>

#include "tools/verification/truth.hpp"

namespace shortpulse::harness {

/// Its `field_errors` hold each quantity that is checked. At y, and for averages, a row's distance
/// is the largest of its errors. Throws InputError if the rows cannot be averages.
Comparison deviation(const Truth& truth, const Slice& slice, const Names& names, Sampling sampling);

/// Gives a value of that column less the true one. Angles differ by less than half a turn.
std::function<double(double, const Point&)> error_in(const std::string& name,
                                                     const Equation& equation);

/// Of points from the curve. Beyond an end at which the field has died away to `faint`, it is zero.
Comparison deviation_from(const Snapshot& now, const Slice& slice, double faint);

/// Whether the place is in the case's domain, or nearer to it than a ghost row would be.
class Inside {
 public:
  Inside(const Truth& truth, const Slice& slice, bool at_y);
  /// The right end of a period belongs to the next.
  [[nodiscard]] bool holds(double place) const {
    return place >= domain_.left - slack_ &&
           place <= domain_.right + (is_periodic_ ? -slack_ : slack_);
  }
  /// How many distinct places the slice has there, or around the period.
  [[nodiscard]] std::size_t count(const Slice& slice) const;

 private:
  Interval domain_;
  double slack_;
  bool is_periodic_;
};

double peak_of(const Snapshot& now);

}  // namespace shortpulse::harness
