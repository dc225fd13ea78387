// A pulse as a table of samples, in any of the forms in which people save one. docs/usage.md lists
// them. What is ambiguous or broken is refused with its line, never guessed.
#pragma once

#include <shortpulse/equation.hpp>

#include "io/text.hpp"

namespace shortpulse::harness {

struct Samples {
  std::vector<double> x{};  ///< increasing
  Matrix components{};
};

/// `text` must be decoded. Throws InputError.
Samples parse_samples(std::string_view text, const std::string& source, const Equation& equation);

/// The same samples as plain CSV, with numbers that round-trip.
std::string to_csv(const Samples& samples, const Equation& equation);

}  // namespace shortpulse::harness
