#include "suite/studies/profile.hpp"

#include <algorithm>
#include <cmath>

#include "common/output/shown.hpp"
#include "suite/judge/judge.hpp"

namespace shortpulse::harness {
namespace {

/// The largest value on each stretch where `sign` times the values exceeds `level`, largest first.
std::vector<double> crests_of(const std::vector<double>& values, double sign, double level) {
  std::vector<double> crests;
  bool was_inside = false;
  for (const double value : values) {
    const bool inside = sign * value > level;
    if (inside && !was_inside) crests.push_back(0);
    if (inside) crests.back() = std::max(crests.back(), sign * value);
    was_inside = inside;
  }
  std::ranges::sort(crests, std::greater());
  return crests;
}

/// The mean of x, weighted by the square of the curve's positive part.
double centre_of(const Series& curve) {
  double weight = 0;
  double moment = 0;
  for (std::size_t i = 1; i < curve.x.size(); ++i) {
    const double piece = std::pow(std::max((curve.y[i - 1] + curve.y[i]) / 2, 0.0), 2) *
                         (curve.x[i] - curve.x[i - 1]);
    weight += piece;
    moment += piece * (curve.x[i - 1] + curve.x[i]) / 2;
  }
  return moment / weight;
}

}  // namespace

Profile trace(const Snapshot& now, const Solution& solution, std::size_t field, double shear) {
  Profile profile;
  for (std::size_t cell = 0; cell < now.mesh().cells(); ++cell) {
    for (std::size_t i = 0; i < points_per_cell; ++i) {
      const double xi = 2.0 * static_cast<double>(i) / (points_per_cell - 1) - 1;
      const double y = now.mesh().point(cell, xi);
      Point ours = now.at(cell, xi);
      const Point exact = solution.at(y, now.time);
      for (const auto& [series, point] :
           {std::pair{&profile.exact, exact}, {&profile.numerical, ours}}) {
        series->x.push_back(point.x + shear * y);
        series->y.push_back(shown_value(now.equation, point.q, field));
      }
      profile.rho.push_back(ours.rho);
      for (std::size_t a = 0; a < max_components; ++a) ours.q[a] -= exact.q[a];
      profile.peak = std::max(profile.peak, now.equation.modulus(exact.q, field));
      profile.field_error = worse(profile.field_error, now.equation.modulus(ours.q, field));
      profile.x_error = worse(profile.x_error, std::abs(ours.x - exact.x));
    }
  }
  return profile;
}

Range frame(const Series& curve) {
  const auto [lowest, highest] = std::ranges::minmax(curve.y);
  const auto [left, right] = std::ranges::minmax(curve.x);
  Range range{right, left};
  for (std::size_t i = 0; i < curve.x.size(); ++i) {
    if (std::abs(curve.y[i] - curve.y.back()) < 0.02 * (highest - lowest)) continue;
    range = {std::min(range.low, curve.x[i]), std::max(range.high, curve.x[i])};
  }
  const double margin = 0.12 * (range.high - range.low);
  return {std::max(range.low - margin, left), std::min(range.high + margin, right)};
}

std::map<std::string, double> shape_of(const Profile& profile, double shear) {
  constexpr double clear_of_zero = 0.01;  // a cusp's rho may dip below 0 by its error
  const std::vector<double>& values = profile.numerical.y;
  const auto [lowest, highest] = std::ranges::minmax(values);
  const auto [least_rho, largest_rho] = std::ranges::minmax(profile.rho);
  double squares = 0;
  for (const double value : values) squares += value * value;
  std::map<std::string, double> shape{
      {"lowest", lowest},
      {"highest", highest},
      {"size", std::sqrt(squares / static_cast<double>(values.size()))},
      {"centre", centre_of(profile.numerical)},
      {"least rho", least_rho},
      {"largest slope of x", largest_rho + shear},
      {"loops", static_cast<double>(crests_of(profile.rho, -1, clear_of_zero).size())}};
  const std::vector<double> crests = crests_of(values, 1, 0.1 * highest);
  for (std::size_t i = 0; i < std::min<std::size_t>(crests.size(), 4); ++i)
    shape["crest " + std::to_string(i + 1)] = crests[i];
  return shape;
}

}  // namespace shortpulse::harness
