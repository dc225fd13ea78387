// The first fold. The search advances by no more than rho needs to reach 0 at its greatest speed,
// and looks into each dip between its samples, so that a brief fold is not stepped over.
#include <algorithm>
#include <cmath>
#include <shortpulse/fold.hpp>
#include <shortpulse/simulation.hpp>
#include <utility>

#include "analysis/advance.hpp"
#include "require.hpp"
#include "space/roots.hpp"

namespace shortpulse {

using namespace detail;

namespace {

constexpr double close_to_fold = 0.01;

/// rho, in a form that changes sign at a fold. For c = 2 it may only touch 0, and its own error
/// would hide that; but rho (1 - rho) = <q_y, q_y> there, which has the square of that error.
double clearance(const Equation& equation, const Point& point) {
  if (equation.c == 1 || std::abs(point.rho) > close_to_fold) return point.rho;
  return equation.pair(point.q_y, point.q_y) / (1 - point.rho) - 1e-13;
}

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
    const double reach = 2.0 / pieces;
    const auto polished = find_minimum(at, std::max(lowest.second - reach, -1.0),
                                       std::min(lowest.second + reach, 1.0));
    least = std::min(least, polished.second);
  }
  return least;
}

double peak(const Field& field) {
  double most = 0;
  for (std::size_t j = 0; j < field.mesh().cells(); ++j) {
    most = std::max(most, std::abs(field.modes(j)[0]) + field.spread(j));
  }
  return most;
}

/// From rho_s = -c <q, q_y>. The floor is the time in which the profile turns by 0.02 radians.
double safe_advance(const Snapshot& now, double least) {
  double speed = 0;
  double turning = 0;
  for (std::size_t a = 0; a < now.q.size(); ++a) {
    const double amplitude = now.equation.c * peak(now.q[a]);
    turning += amplitude;
    for (std::size_t b = 0; b < now.q.size(); ++b) {
      speed += std::abs(now.equation.pairing[a][b]) * amplitude * peak(now.q_y[b]);
    }
  }
  return std::min({std::max(least / (2 * speed), 0.02 / turning), 0.5 / turning, 1.0});
}

struct Sample {
  double time = 0;
  double least = 0;
  SavedState state{};
};

}  // namespace

std::optional<double> first_fold(const Problem& problem, const Method& method, double end,
                                 const StepObserver& observer) {
  require(std::isfinite(end) && end >= 0, "the end time must be finite and not negative");
  const Route route =
      (method.scheme.empty() ? default_scheme(problem.equation) : scheme(method.scheme)).route;
  Simulation scout(problem,
                   {.scheme = route == Route::sine_gordon ? "sg-integration" : "integration",
                    .degree = std::max(method.degree, route == Route::direct ? 4 : 2),
                    .tolerance = std::clamp(method.tolerance, 1e-13, 1e-10),
                    .vector_target = method.vector_target});
  const auto look_at = [&](double time) {
    advance(scout, time, observer);
    return scout.snapshot();
  };

  Snapshot now = scout.snapshot();
  Sample last{0, least_clearance(now), scout.save()};
  if (last.least <= 0) return 0;
  Sample before = last;
  const auto least_at = [&](double time) {
    scout.restore((time < last.time ? before : last).state);
    return least_clearance(look_at(time));
  };
  while (last.time < end) {
    now = look_at(std::min(last.time + safe_advance(now, last.least), end));
    Sample next{now.time, least_clearance(now), scout.save()};
    if (next.least <= 0) return find_root(least_at, last.time, next.time, 1e-13);
    if (last.least < close_to_fold && last.least <= std::min(before.least, next.least)) {
      const auto [time, least] = find_minimum(least_at, before.time, next.time);
      if (least <= 0) return find_root(least_at, before.time, time, 1e-13);
      scout.restore(next.state);
    }
    before = std::exchange(last, std::move(next));
  }
  return std::nullopt;
}

}  // namespace shortpulse
