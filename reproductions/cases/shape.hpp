// A pulse given as formulas, and where along x it is.
#pragma once

#include <optional>
#include <shortpulse/pulse.hpp>

#include "cases/case.hpp"

namespace shortpulse::harness {

class Shape {
 public:
  /// Reads `u` and `v` from the table [initial], which must outlive it.
  Shape(const Value& initial, Equation equation, const Constants& constants);

  /// The interval outside which the pulse is under `share` of its peak and under `level`. An end at
  /// which it does not fall that far is infinite. There is none if it is zero everywhere.
  std::optional<Interval> support(double share, double level);
  Pulse pulse(Interval on);

 private:
  Components at(double x);
  void add_formula(const Value* value, const Constants& constants);

  const Value& initial_;
  Equation equation_;
  std::vector<Formula> formulas_;
  std::vector<double> landmarks_{0};
};

}  // namespace shortpulse::harness
