// Numbers that a case gives in short: parameters, and ranges.
#pragma once

#include <optional>

#include "common/cases/document.hpp"

namespace shortpulse::harness {

/// The table [parameters], whose entries may use each other in any order.
Constants read_parameters(const Value& document);

/// The numbers of "0:0.5:10", "0:10:0.5", "linspace(0, 10, 21)" or { from, to, step or count },
/// with both ends; nothing if `value` is no range.
std::optional<std::vector<double>> range_of(const Value& value, const Constants& constants,
                                            std::size_t most);

/// A list of numbers and ranges, or one of them alone.
std::vector<double> read_numbers(const Value& value, const Constants& constants, std::size_t most);

}  // namespace shortpulse::harness
