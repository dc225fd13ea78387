#include "common/output/raster.hpp"

#include <algorithm>
#include <cmath>

namespace shortpulse::harness {

RasterRow rasterise(const std::vector<double>& x, const std::vector<double>& y, Range range,
                    std::size_t columns) {
  RasterRow row{std::vector<double>(columns, NAN), std::vector<char>(columns)};
  const auto count = static_cast<double>(columns);
  const auto in_columns = [&](double place) {
    return count * (place - range.low) / (range.high - range.low);
  };
  for (std::size_t i = 0; i + 1 < x.size(); ++i) {
    const double from = in_columns(x[i]);
    const double to = in_columns(x[i + 1]);
    const auto [low, high] = std::minmax(from, to);
    for (auto j = static_cast<std::size_t>(std::clamp(low, 0.0, count));
         j < columns && static_cast<double>(j) <= high; ++j) {
      for (const double border : {static_cast<double>(j), static_cast<double>(j + 1)}) {
        const double value =
            low == high
                ? y[i]
                : std::lerp(y[i], y[i + 1], (std::clamp(border, low, high) - from) / (to - from));
        if (!(std::abs(value) <= std::abs(row.values[j]))) row.values[j] = value;
      }
      if (to < from) row.multivalued[j] = 1;
    }
  }
  return row;
}

}  // namespace shortpulse::harness
