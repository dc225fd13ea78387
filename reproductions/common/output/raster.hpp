// Pictures of a quantity over a plane, from a curve for each of their rows.
#pragma once

#include <vector>

#include "common/output/figure.hpp"

namespace shortpulse::harness {

struct RasterRow {
  std::vector<double> values;  ///< of largest modulus within each column; NaN where there is none
  std::vector<char> multivalued;  ///< whether the curve runs backwards there
};

/// The curve through (x[i], y[i]) in `columns` equal columns over `range`.
RasterRow rasterise(const std::vector<double>& x, const std::vector<double>& y, Range range,
                    std::size_t columns);

inline double column_centre(Range range, std::size_t column, std::size_t columns) {
  return range.low + (range.high - range.low) * (static_cast<double>(column) + 0.5) /
                         static_cast<double>(columns);
}

}  // namespace shortpulse::harness
