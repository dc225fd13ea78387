// A pulse as a table of samples, in any of the forms in which people save one. docs/samples.md
// lists them. What is ambiguous or broken is refused with its line, and what is inferred is told.
#pragma once

#include "tools/samples/samples.hpp"

namespace shortpulse::harness {

/// Without the typographer's minus and space.
std::string with_plain_signs(std::string text);

using ColumnValues = std::map<std::string, std::vector<std::complex<double>>>;  ///< by role
/// Throws InputError for a cell that is no finite number, and for a row of another width.
ColumnValues read_table(Rows& rows, const Columns& columns);
/// The heading of each, or else its number.
Names unused_columns(const Rows& rows, const Columns& columns);

/// `text` must be decoded. Throws InputError.
Samples parse_samples(std::string text, const std::string& source, const Equation& equation,
                      const ColumnChoice& choice, Names& notes);

}  // namespace shortpulse::harness
