#include "dg/core/crossings.hpp"

#include <algorithm>
#include <cmath>

#include "dg/core/legendre.hpp"
#include "dg/core/roots.hpp"

namespace shortpulse::detail {
namespace {

constexpr std::size_t batch = 16;
using Batch = std::array<double, batch>;

/// The ends of a cell's stretches: its turning points, and then its right edge. Stopping at each
/// turning point separates crossings however close they are.
std::vector<double> stretch_ends(const Field& slope, std::size_t cell) {
  std::vector<double> ends;
  const int pieces =
      std::abs(slope.modes(cell)[0]) > slope.spread(cell) ? 0 : 4 * slope.degree() + 5;
  const auto slope_at = [&](double xi) { return slope.at(cell, xi); };
  for (int piece = 0; piece < pieces; ++piece) {
    const double a = 2.0 * piece / pieces - 1;
    const double b = 2.0 * (piece + 1) / pieces - 1;
    if ((slope_at(a) > 0) != (slope_at(b) > 0)) ends.push_back(find_root(slope_at, a, b, 1e-15));
  }
  ends.push_back(1);
  return ends;
}

/// Newton's iteration for a batch of levels. Each is kept inside a bracket, at whose ends the field
/// is below it and above it.
void close_in(const Field& field, const Field& slope, std::size_t cell, const double* levels,
              std::span<double> xi, double lowest_at, double highest_at) {
  constexpr int most_iterations = 64;
  constexpr double last_step = 1e-8;  // whose square is round-off
  const double half_width = field.mesh().width(cell) / 2;
  Batch below;
  Batch above;
  Batch values;
  Batch slopes;
  below.fill(lowest_at);
  above.fill(highest_at);
  bool moving = true;
  for (int iteration = 0; moving && iteration < most_iterations; ++iteration) {
    values_at(field, cell, xi, values);
    values_at(slope, cell, xi, slopes);
    moving = false;
    for (std::size_t i = 0; i < xi.size(); ++i) {
      (values[i] < levels[i] ? below[i] : above[i]) = xi[i];
      const double next = xi[i] - (values[i] - levels[i]) / (half_width * slopes[i]);
      const bool inside = (next - below[i]) * (next - above[i]) <= 0;
      moving = moving || (inside ? std::abs(next - xi[i]) > last_step
                                 : std::abs(above[i] - below[i]) > last_step * last_step * 4);
      xi[i] = inside ? next : (below[i] + above[i]) / 2;
    }
  }
}

/// On a stretch of a cell over which the field goes steadily from one value to another.
void find_crossings(const Field& field, const Field& slope, std::size_t cell,
                    std::pair<double, double> stretch, std::pair<double, double> values,
                    std::span<const double> levels, std::span<double> xi) {
  const auto [start, end] = stretch;
  const auto [from, to] = values;
  for (std::size_t i = 0; i < xi.size(); ++i)
    xi[i] = start + (end - start) * (levels[i] - from) / (to - from);
  for (std::size_t i = 0; i < xi.size(); i += batch) {
    close_in(field, slope, cell, &levels[i], xi.subspan(i, std::min(batch, xi.size() - i)),
             from < to ? start : end, from < to ? end : start);
  }
}

}  // namespace

// Clenshaw's recurrence, which is vectorised over the places.
void values_at(const Field& field, std::size_t cell, std::span<const double> xi,
               std::span<double> values) {
  const auto modes = field.modes(cell);
  for (std::size_t first = 0; first < xi.size(); first += batch) {
    const std::size_t count = std::min(batch, xi.size() - first);
    Batch places{};
    Batch sum{};
    Batch previous{};
    std::copy_n(&xi[first], count, places.begin());
    for (std::size_t n = modes.size(); n-- > 0;) {
      const double gain = recurrence[n].first;
      const double loss = recurrence[n + 1].second;
      for (std::size_t i = 0; i < batch; ++i) {
        const double next = modes[n] + gain * places[i] * sum[i] - loss * previous[i];
        previous[i] = sum[i];
        sum[i] = next;
      }
    }
    std::copy_n(sum.begin(), count, &values[first]);
  }
}

void visit_crossings(const Field& field, std::span<const double> levels,
                     const CrossingVisitor& visit) {
  const Mesh& mesh = field.mesh();
  const Field slope = field.derivative();
  const auto index_of = [&](double value) -> std::size_t {
    return std::ranges::lower_bound(levels, value) - levels.begin();
  };
  std::vector<double> xi;
  double from = field.at(0, -1);
  for (std::size_t cell = 0; cell < mesh.cells(); ++cell) {
    double start = -1;
    for (const double end : stretch_ends(slope, cell)) {
      double to = field.at(cell, end);
      const double slack = std::copysign(1e-14 * (std::abs(to) + mesh.length()), to - from);
      if (cell == 0 && start == -1) from -= slack;
      if (cell + 1 == mesh.cells() && end == 1) to += slack;
      const std::size_t first = index_of(std::min(from, to));
      xi.resize(index_of(std::max(from, to)) - first);
      find_crossings(field, slope, cell, {start, end}, {from, to}, levels.subspan(first), xi);
      if (!xi.empty()) visit(cell, first, xi);
      from = to;
      start = end;
    }
  }
}

}  // namespace shortpulse::detail
