// Where a continuous field takes given values. This is how a profile is evaluated at given x.
#pragma once

#include <shortpulse/field.hpp>

namespace shortpulse::detail {

/// The field's values at many places of one cell, which is far quicker than one at a time.
void values_at(const Field& field, std::size_t cell, std::span<const double> xi,
               std::span<double> values);

/// Takes the places in a cell at which the levels from number `first` on are crossed.
using CrossingVisitor =
    std::function<void(std::size_t cell, std::size_t first, std::span<const double> xi)>;
/// Visits each stretch on which the field only rises or only falls, from left to right. The levels
/// must rise. One that the field misses at an end by round-off counts as crossed there.
void visit_crossings(const Field& field, std::span<const double> levels,
                     const CrossingVisitor& visit);

}  // namespace shortpulse::detail
