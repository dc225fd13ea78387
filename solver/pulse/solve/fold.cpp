// The first fold. The search advances by no more than rho needs to reach 0 at its greatest speed,
// and looks into each dip between its samples, so that a brief fold is not stepped over.
#include "pulse/solve/fold.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dg/core/clearance.hpp"
#include "dg/core/require.hpp"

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

  [[nodiscard]] Clearance seen() const { return {time, least < close_to_fold ? least : HUGE_VAL}; }
};

}  // namespace

FoldRecord detail::scout_for_folds(const Problem& problem, const Method& method, double end,
                                   const StepObserver& observer) {
  const Route route = scheme(method.scheme).route;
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
  if (last.least <= 0) return {0.0};
  Sample before{0, HUGE_VAL, last.state};
  const auto least_at = [&](double time) {
    scout.restore((time < last.time ? before : last).state);
    return least_clearance(look_at(time));
  };
  FoldWatch watch = fold_watch(problem.equation.c);
  while (last.time < end && last.least > watch.beyond_doubt) {
    scout.restore(last.state);
    now = look_at(std::min(last.time + safe_advance(now, last.least), end));
    Sample next{now.time, least_clearance(now), scout.save()};
    watch.take(before.seen(), last.seen(), next.seen(), least_at);
    if (watch.is_settled) return watch.record();
    before = std::exchange(last, std::move(next));
  }
  watch.take(before.seen(), last.seen(), {last.time}, least_at);
  return watch.record();
}

std::optional<double> first_fold(const Problem& problem, const Method& method, double end,
                                 const StepObserver& observer) {
  require(std::isfinite(end) && end >= 0, "the end time must be finite and not negative");
  Method named = method;
  if (named.scheme.empty()) named.scheme = default_scheme(problem.equation).name;
  if (!scheme(named.scheme).is_collocation())
    return scout_for_folds(problem, named, end, observer).time;
  Simulation run(problem, method);
  while (!run.fold_time() && run.step_towards(end)) {
    if (observer) observer(run.time());
  }
  return run.fold_time();
}

}  // namespace shortpulse
