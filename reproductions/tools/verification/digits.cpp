#include "tools/verification/digits.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "common/io/text.hpp"

namespace shortpulse::harness {
namespace {

struct Written {
  int digits;
  int exponent;  // of the first

  [[nodiscard]] int decimals() const { return digits - 1 - exponent; }
};

/// In the shortest form that gives the value back.
Written written(double value) {
  std::array<char, 32> text{};
  char* const end =
      std::to_chars(text.begin(), text.end(), std::abs(value), std::chars_format::scientific).ptr;
  char* const mark = std::find(text.begin(), end, 'e');
  return {std::max(static_cast<int>(mark - text.begin()) - 1, 1), std::stoi(mark + 1)};
}

}  // namespace

Rounding::Rounding(const std::vector<double>& values) {
  std::vector<Written> forms;
  for (const double value : values) {
    if (value == 0) continue;
    digits_ = std::max(digits_, forms.emplace_back(written(value)).digits);
    decimals_ = std::max(decimals_, forms.back().decimals());
  }
  is_fixed_ = std::ranges::count(forms, decimals_, &Written::decimals) >
              std::ranges::count(forms, digits_, &Written::digits);
  // Only with more digits than a float holds does it mean anything that each is one.
  is_single_ = digits_ >= 8 && std::ranges::all_of(values, [&](double value) {
                 return std::abs(value) < 1e38 &&
                        std::abs(static_cast<float>(value) - value) <= 1.01 * of(value);
               });
}

double Rounding::of(double value) const {
  const double by_digits = value == 0 ? 0 : std::pow(10.0, written(value).exponent + 1 - digits_);
  const double by_decimals = digits_ == 0 ? 0 : std::pow(10.0, -decimals_);
  return std::max(by_digits, by_decimals) / 2 + (is_single_ ? 0x1p-24 * std::abs(value) : 0);
}

std::string Rounding::in_words() const {
  if (is_single_) return "are in single precision";
  return "have only " + (is_fixed_ ? counted(decimals_, "decimal") : counted(digits_, "digit"));
}

}  // namespace shortpulse::harness
