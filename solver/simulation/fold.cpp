// The first fold. The search advances by no more than rho needs to reach 0 at its greatest speed,
// and looks into each dip between its samples, so that a brief fold is not stepped over.
#include <algorithm>
#include <cmath>
#include <shortpulse/fold.hpp>
#include <shortpulse/simulation.hpp>
#include <utility>

#include "core/clearance.hpp"
#include "core/require.hpp"
#include "core/roots.hpp"

namespace shortpulse {

using namespace detail;

namespace {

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
  const Scheme& named =
      method.scheme.empty() ? default_scheme(problem.equation) : scheme(method.scheme);
  if (named.marches) {
    Simulation run(problem, method);
    while (!run.fold_time() && run.step_towards(end)) {
      if (observer) observer(run.time());
    }
    return run.fold_time();
  }
  const Route route = named.route;
  Simulation scout(problem,
                   {.scheme = route == Route::sine_gordon ? "sg-integration" : "integration",
                    .degree = std::max(method.degree, route == Route::direct ? 4 : 2),
                    .tolerance = std::clamp(method.tolerance, 1e-13, 1e-10),
                    .vector_target = method.vector_target});
  const auto look_at = [&](double time) {
    scout.advance_to(time, observer);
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
