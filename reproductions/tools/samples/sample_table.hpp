// A pulse as a table of samples, in any of the forms in which people save one. docs/samples.md
// lists them. What is ambiguous or broken is refused with its line, and what is inferred is told.
#pragma once

#include "tools/samples/samples.hpp"

namespace shortpulse::harness {

/// `text` must be decoded. Throws InputError.
Samples parse_samples(std::string text, const std::string& source, const Equation& equation,
                      const ColumnChoice& choice, Names& notes);

}  // namespace shortpulse::harness
