// A pulse given as formulas, and where along x it is.
#pragma once

#include <optional>
#include <shortpulse/pulse.hpp>

#include "common/cases/case.hpp"

namespace shortpulse::harness {

class Shape {
 public:
  /// Reads `u` and `v` from the table [initial], which must outlive it.
  Shape(const Value& initial, Equation equation, const Constants& constants);

  std::optional<Interval> support(double accuracy);
  Pulse pulse(Interval on);
  /// A warning, if a domain that ends at `right` leaves out a part that matters.
  std::optional<std::string> left_out(double right, double accuracy);

 private:
  Components at(double x);
  void add_formula(const Value* value, const Constants& constants);

  const Value& initial_;
  Equation equation_;
  std::vector<Formula> formulas_;
  std::vector<double> landmarks_{0};
};

}  // namespace shortpulse::harness
