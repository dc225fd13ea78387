#include "dg/core/clearance.hpp"

#include <algorithm>
#include <cmath>

#include "dg/core/roots.hpp"

namespace shortpulse::detail {
namespace {

/// rho, in a form that changes sign at a fold. For c = 2 it may only touch 0, and its own error
/// would hide that; but rho (1 - rho) = <q_y, q_y> there, which has the square of that error.
double clearance(const Equation& equation, const Point& point) {
  if (equation.c == 1 || std::abs(point.rho) > close_to_fold) return point.rho;
  return equation.pair(point.q_y, point.q_y) / (1 - point.rho) - 1e-13;
}

}  // namespace

double least_clearance(const Snapshot& now) {
  double least = HUGE_VAL;
  const std::size_t cells = now.mesh().cells();
  for (std::size_t j = 0; j < cells; ++j) least = std::min(least, now.rho.modes(j)[0]);
  const double ceiling = std::max(least, close_to_fold);
  const int pieces = 2 * now.rho.degree() + 2;
  least = HUGE_VAL;
  for (std::size_t j = 0; j < cells; ++j) {
    if (now.rho.modes(j)[0] - now.rho.spread(j) > ceiling) continue;
    const auto at = [&](double xi) { return clearance(now.equation, now.at(j, xi)); };
    std::pair lowest{at(-1), -1.0};
    for (int i = 1; i <= pieces; ++i) {
      const double xi = 2.0 * i / pieces - 1;
      lowest = std::min(lowest, {at(xi), xi});
    }
    least = std::min(least, lowest.first);
    if (lowest.first > 10 * close_to_fold) continue;
    // Each side alone, from the sample outwards: just after a touch there are two dips close by.
    for (const double reach : {-2.0 / pieces, 2.0 / pieces}) {
      const double far = std::clamp(lowest.second + reach, -1.0, 1.0);
      least = std::min(least, find_minimum(at, far, lowest.second).second);
    }
  }
  return least;
}

}  // namespace shortpulse::detail
