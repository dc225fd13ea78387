// How coarsely a set of numbers was written, as far as their values show it.
#pragma once

#include <string>
#include <vector>

namespace shortpulse::harness {

class Rounding {
 public:
  explicit Rounding(const std::vector<double>& values);

  /// The most by which writing may have moved that value.
  [[nodiscard]] double of(double value) const;
  /// As "have only 6 digits", or "are in single precision".
  [[nodiscard]] std::string in_words() const;

 private:
  int digits_ = 0;       // the most significant digits that any has
  int decimals_ = -400;  // and the most after the point
  bool is_fixed_ = false;
  bool is_single_ = false;
};

}  // namespace shortpulse::harness
