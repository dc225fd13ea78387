// A formula in y and s, with its derivatives to round-off. muparser reads it once with operators
// that only note what they are asked to do. The chain rule then goes through those notes.
#pragma once

#include <cstdint>
#include <shortpulse/exact.hpp>

#include "common/cases/formula.hpp"

namespace shortpulse::harness {

/// Any number of threads may use one at once.
class SmoothFormula {
 public:
  /// Throws InputError unless it is a formula of smooth functions. It may say t for s.
  SmoothFormula(std::string_view text, const Constants& constants);

  [[nodiscard]] Jet operator()(double y, double s) const;
  /// Whether it divides by something that passes through zero between these places.
  [[nodiscard]] bool has_pole(const std::vector<std::pair<double, double>>& places) const;

  /// A function of one number, with its first two derivatives.
  using Rule = std::array<double, 3> (*)(double x, double exponent);
  struct Note {
    enum class Kind : std::uint8_t { number, y, s, sum, product, function };

    Kind kind = Kind::number;
    std::size_t a = 0;  ///< the earlier notes that it works on
    std::size_t b = 0;
    double number = 0;  ///< or the exponent of a power
    Rule rule = nullptr;
  };

 private:
  void evaluate(double y, double s, std::vector<Jet>& jets) const;

  std::vector<Note> notes_;
};

}  // namespace shortpulse::harness
