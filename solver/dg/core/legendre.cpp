#include "dg/core/legendre.hpp"

#include <boost/math/special_functions/legendre.hpp>
#include <cmath>
#include <mutex>

namespace shortpulse::detail {
namespace {

// Extended precision leaves every entry correctly rounded.
Node make_node(long double xi, int points) {
  const long double slope = boost::math::legendre_p_prime(points, xi);
  const long double weight = 1 / ((1 - xi * xi) * slope * slope);
  Node node{.xi = static_cast<double>(xi), .weight = static_cast<double>(weight)};
  for (int i = 0; i < static_cast<int>(max_modes); ++i) {
    const long double value = std::sqrt(2.0L * i + 1) * boost::math::legendre_p(i, xi);
    node.basis[i] = static_cast<double>(value);
    node.weighted[i] = static_cast<double>(weight * value);
  }
  return node;
}

std::vector<Node> make_rule(int points) {
  std::vector<Node> rule;
  for (const long double xi : boost::math::legendre_p_zeros<long double>(points)) {
    rule.push_back(make_node(xi, points));
    if (xi > 0) rule.insert(rule.begin(), make_node(-xi, points));
  }
  return rule;
}

}  // namespace

ModeTable basis_at(double xi, std::size_t count) {
  ModeTable phi{1, end_value[1] * xi};
  for (std::size_t i = 1; i + 1 < count; ++i) {
    phi[i + 1] = recurrence[i].first * xi * phi[i] - recurrence[i].second * phi[i - 1];
  }
  return phi;
}

const std::vector<Node>& gauss_rule(std::size_t points) {
  struct Lazy {
    std::once_flag made;
    std::vector<Node> rule;
  };
  static std::array<Lazy, max_quadrature + 1> rules;
  Lazy& lazy = rules.at(points);
  std::call_once(lazy.made, [&] { lazy.rule = make_rule(static_cast<int>(points)); });
  return lazy.rule;
}

ModeTable weak_derivative(const ModeTable& f, std::size_t count, double right) {
  ModeTable slope{};
  std::array<double, 2> lower{};  // phi_i' holds the lower modes of the other parity
  for (std::size_t i = 0; i < count; ++i) {
    slope[i] = end_value[i] * (right / 2 - lower[(i + 1) % 2]);
    lower[i % 2] += end_value[i] * f[i];
  }
  return slope;
}

}  // namespace shortpulse::detail
