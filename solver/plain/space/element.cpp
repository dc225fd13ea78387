#include <boost/math/special_functions/legendre.hpp>

#include "plain/space/forms.hpp"

namespace shortpulse::detail {

Element::Element(int degree, int points)
    : nodes(points + 2),
      values(degree + 2, points + 2),
      means(points, degree + 1),
      slope_means(points, degree + 1) {
  namespace math = boost::math;
  std::vector<long double> places;
  for (const long double xi : math::legendre_p_zeros<long double>(points)) {
    places.push_back(xi);
    if (xi > 0) places.insert(places.begin(), -xi);
  }
  places.insert(places.end(), {-1, 1});
  for (int n = 0; n < points + 2; ++n) {
    const long double xi = places[n];
    nodes[n] = static_cast<double>(xi);
    for (int i = 0; i <= degree + 1; ++i) {
      const long double norm = std::sqrt(2.0L * i + 1);
      values(i, n) = static_cast<double>(norm * math::legendre_p(i, xi));
      if (n >= points || i > degree) continue;
      const long double weight =
          1 / ((1 - xi * xi) * std::pow(math::legendre_p_prime(points, xi), 2));
      means(n, i) = static_cast<double>(weight * norm * math::legendre_p(i, xi));
      slope_means(n, i) = static_cast<double>(weight * norm * math::legendre_p_prime(i, xi));
    }
  }
}

}  // namespace shortpulse::detail
