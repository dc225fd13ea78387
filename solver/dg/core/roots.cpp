#include "dg/core/roots.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <limits>

namespace shortpulse::detail {

double find_root(const std::function<double(double)>& f, double a, double b, double tolerance) {
  const double at_a = f(a);
  const double at_b = f(b);
  // Round-off can hide the change of sign when the root is at an end.
  if (a >= b || (at_a > 0) == (at_b > 0)) return std::abs(at_a) < std::abs(at_b) ? a : b;
  const auto close = [=](double low, double high) {
    return high - low <= tolerance + 4e-16 * std::abs(low);
  };
  boost::uintmax_t iterations = 200;
  const auto bracket = boost::math::tools::toms748_solve(f, a, b, at_a, at_b, close, iterations);
  return (bracket.first + bracket.second) / 2;
}

std::pair<double, double> find_minimum(const std::function<double(double)>& f, double a, double b) {
  // Brent's tolerance is relative, so search in a coordinate of order one.
  const auto [fraction, value] =
      boost::math::tools::brent_find_minima([&](double t) { return f(std::lerp(a, b, t)); }, 0.0,
                                            1.0, std::numeric_limits<double>::digits / 2);
  return {std::lerp(a, b, fraction), value};
}

std::vector<double> check_points_around(const std::vector<double>& landmarks, double width) {
  std::vector<double> places;
  for (const double landmark : landmarks) {
    for (int halving = 4; halving < std::numeric_limits<double>::digits; ++halving) {
      const double offset = 0.7 * std::ldexp(width, -halving);  // off the edges of halved cells
      places.insert(places.end(), {landmark - offset, landmark + offset});
    }
  }
  std::ranges::sort(places);
  return places;
}

}  // namespace shortpulse::detail
