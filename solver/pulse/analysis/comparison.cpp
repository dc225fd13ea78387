#include <algorithm>
#include <cmath>
#include <numeric>
#include <shortpulse/comparison.hpp>
#include <shortpulse/parallel.hpp>

#include "dg/core/require.hpp"
#include "pulse/analysis/space_curve.hpp"
#include "pulse/core/heartbeat.hpp"
#include "pulse/data/fit.hpp"

namespace shortpulse {

using namespace detail;

namespace {

std::vector<std::size_t> rising_order(const std::vector<double>& places) {
  std::vector<std::size_t> order(places.size());
  std::iota(order.begin(), order.end(), 0);
  if (!std::ranges::is_sorted(places))
    std::ranges::sort(order, {}, [&](std::size_t i) { return std::pair(places[i], i); });
  return order;
}

/// Beyond the profile's ends, the true fields count as zero.
Errors errors_at(const Snapshot& truth, const std::vector<double>& x, const Matrix& components) {
  const std::vector<std::size_t> order = rising_order(x);
  std::vector<double> places(x.size());
  std::ranges::transform(order, places.begin(), [&](std::size_t i) { return x[i]; });
  const Equation& equation = truth.equation;
  Matrix moduli(equation.fields.size(), std::vector<double>(x.size()));
  std::vector<bool> is_counted(x.size());
  const auto count = [&](std::size_t i, const Point& point) {
    if (is_counted[i]) return;
    is_counted[i] = true;
    Components error{};
    for (std::size_t a = 0; a < components.size(); ++a)
      error[a] = components[a][order[i]] - point.q[a];
    for (std::size_t f = 0; f < moduli.size(); ++f) moduli[f][i] = equation.modulus(error, f);
  };
  truth.branches(places, count);
  for (std::size_t i = 0; i < x.size(); ++i) count(i, {});
  Errors errors;
  for (std::size_t f = 0; f < moduli.size(); ++f)
    errors[equation.fields[f]] =
        sampled_norms(places, moduli[f], truth.periodic ? std::abs(truth.rho.integral()) : 0);
  return errors;
}

}  // namespace

Norms sampled_norms(const std::vector<double>& places, const std::vector<double>& errors,
                    double period) {
  require(!places.empty() && places.size() == errors.size() && period >= 0,
          "norms need an error for each of one or more places, and a period that is not negative");
  std::vector<double> at = places;
  for (double& place : at)
    place -= period > 0 ? period * std::floor((place - places.front()) / period) : 0;
  const std::vector<std::size_t> order = rising_order(at);
  const double first = period > 0 ? at[order.back()] - period : at[order.front()];
  const double last = period > 0 ? at[order.front()] + period : at[order.back()];
  Norms norms;
  for (std::size_t n = 0; n < order.size(); ++n) {
    const double width =
        (n + 1 < order.size() ? at[order[n + 1]] : last) - (n > 0 ? at[order[n - 1]] : first);
    const double error = std::abs(errors[order[n]]);
    norms.l2 += width / 2 * error * error;
    if (std::isnan(error) || error > norms.linf) norms.linf = error;
  }
  norms.l2 = std::sqrt(norms.l2);
  return norms;
}

Comparison compare(const Snapshot& truth, const std::vector<double>& x, const Matrix& components) {
  constexpr std::size_t batch = 4096;
  constexpr double farthest = 1e150;  // whose square is finite
  const auto is_sound = [&](const std::vector<double>& values) {
    return values.size() == x.size() &&
           std::ranges::all_of(values, [](double one) { return std::abs(one) < farthest; });
  };
  require(components.size() == truth.q.size(), truth.equation.name, " has ", truth.q.size(),
          " real components, and the points have ", components.size());
  require(!x.empty() && is_sound(x) && std::ranges::all_of(components, is_sound),
          "there must be one or more points, each with a finite x and finite fields");
  const SpaceCurve curve(truth);
  Comparison result{std::vector<double>(x.size()), std::vector<double>(x.size())};
  parallel_for((x.size() + batch - 1) / batch, [&](std::size_t part) {
    Heartbeat::beat();
    for (std::size_t i = part * batch; i < std::min((part + 1) * batch, x.size()); ++i) {
      Position point{x[i]};
      for (std::size_t a = 0; a < components.size(); ++a) point[a + 1] = components[a][i];
      const SpaceCurve::Nearest nearest = curve.nearest(point);
      result.distances[i] = nearest.distance;
      result.labels[i] = nearest.y;
    }
  });
  result.distance = std::ranges::max(result.distances);
  if (truth.is_folded()) return result;
  result.field_errors = errors_at(truth, x, components);
  Norms& all = result.errors.emplace();
  for (const auto& [field, norms] : result.field_errors)
    all = {std::hypot(all.l2, norms.l2), std::max(all.linf, norms.linf)};
  return result;
}

Snapshot snapshot_of(const Solution& solution, Interval domain, double time, double accuracy) {
  const std::size_t count = solution.equation.components();
  require(solution.at && count < max_components && std::isfinite(time),
          "a snapshot needs a solution with under ", max_components,
          " components, and a finite time");
  // x - y stays small, so the fit's round-off is not that of a large x.
  const auto values = [&](double y) {
    Point point = solution.at(y, time);
    point.q[count] = point.x - y;
    return point.q;
  };
  // A soliton is about 1 wide, and the 17 nodes of a piece are sure to see it.
  const double pieces = std::clamp((domain.right - domain.left) / 4, 16.0, 2e4);
  std::vector<Field> q =
      fit(one_by_one(values), count + 1,
          Mesh::uniform(domain.left, domain.right, static_cast<std::size_t>(pieces)), {}, accuracy)
          .fields;
  Field x = std::move(q.back());
  q.pop_back();
  x.add(1, Field::project(x.mesh(), 1, [](double y) { return y; }));
  Snapshot now{.equation = solution.equation, .time = time, .x = x, .rho = x.derivative(), .q = q};
  for (const Field& field : q) now.q_y.push_back(field.derivative());
  return now;
}

}  // namespace shortpulse
