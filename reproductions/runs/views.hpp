// A profile as a function of x, which a snapshot holds as a curve in y.
#pragma once

#include <functional>
#include <shortpulse/snapshot.hpp>

#include "cases/case.hpp"

namespace shortpulse::harness {

/// The stretch of y outside which the fields are under `share` of their peak, with a margin.
Interval extent_of(const Snapshot& now, double share);

/// Evenly spaced x.
struct Grid {
  double first = 0;
  double step = 1;
  std::size_t count = 0;

  [[nodiscard]] double at(std::size_t i) const { return first + static_cast<double>(i) * step; }
};

/// Calls visit(i, point) for each branch over each x of the grid, in order of y.
void visit_branches(const Snapshot& now, const Grid& grid,
                    const std::function<void(std::size_t, const Point&)>& visit);

bool is_folded(const Snapshot& now);

}  // namespace shortpulse::harness
