#include "plain/space/element.hpp"

#include <Eigen/Core>
#include <boost/math/special_functions/legendre.hpp>
#include <mutex>

namespace shortpulse::detail {
namespace {

namespace math = boost::math;
using Precise = Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic>;

long double norm_of(Eigen::Index mode) { return std::sqrt(2.0L * mode + 1); }

NodePair pair_at(long double xi, long double weight) {
  NodePair pair{static_cast<double>(xi)};
  for (int i = 0; i < std::ssize(pair.values); ++i) {
    pair.values[i] = static_cast<double>(norm_of(i) * math::legendre_p(i, xi));
    pair.means[i] = static_cast<double>(weight * norm_of(i) * math::legendre_p(i, xi));
    pair.slope_means[i] = static_cast<double>(weight * norm_of(i) * math::legendre_p_prime(i, xi));
  }
  return pair;
}

std::vector<ByMode> with_fall_and_trace(const Precise& modes) {
  std::vector<ByMode> rows(modes.rows() + 2);
  rows[modes.rows()][0] = -1;
  for (Eigen::Index m = 0; m < modes.cols(); ++m) {
    long double trace = 0;
    for (Eigen::Index i = 0; i < modes.rows(); ++i) {
      rows[i][m] = static_cast<double>(modes(i, m));
      trace += norm_of(i) * modes(i, m);
    }
    rows.back()[m] = static_cast<double>(trace);
  }
  return rows;
}

}  // namespace

const std::vector<NodePair>& gauss_pairs(int points) {
  static std::array<std::vector<NodePair>, max_quadrature + 1> rules;
  static std::array<std::once_flag, max_quadrature + 1> made;
  std::call_once(made.at(points), [&] {
    for (const long double xi : math::legendre_p_zeros<long double>(points)) {
      const long double slope = math::legendre_p_prime(points, xi);
      rules[points].push_back(pair_at(xi, (xi == 0 ? 0.5L : 1) / ((1 - xi * xi) * slope * slope)));
    }
  });
  return rules[points];
}

const std::vector<NodePair>& edge_pair() {
  static const std::vector<NodePair> edges{pair_at(1, 0)};
  return edges;
}

// The test function 1 gives the flux on the left. Each further one gives a mode of q, since
// (phi_m, phi_i') is 0 unless m < i. The last row says that the flux is q's trace.
std::vector<ByMode> weak_antiderivative(int degree) {
  const auto at_left = [](int i) { return i % 2 == 0 ? norm_of(i) : -norm_of(i); };
  Precise form = Precise::Zero(degree + 1, degree + 1);
  Precise load = form;
  for (int i = 1; i <= degree; ++i) {
    for (int m = 0; m < i; ++m) form(i - 1, m) = norm_of(i) * norm_of(m) - at_left(i) * at_left(m);
    load(i - 1, 0) = at_left(i);
    load(i - 1, i) = -1;
  }
  for (int m = 0; m <= degree; ++m) form(degree, m) = at_left(m);
  load(degree, 0) = -1;
  for (int m = 0; m <= degree; ++m) form.triangularView<Eigen::Lower>().solveInPlace(load.col(m));
  return with_fall_and_trace(load);
}

// The integral of L_i from 1 to xi is (L_(i+1) - L_(i-1)) / (2i + 1), with L_(-1) = L_0.
std::vector<ByMode> exact_antiderivative(int degree) {
  Precise modes = Precise::Zero(degree + 2, degree + 1);
  for (int i = 0; i <= degree; ++i) {
    const int below = std::max(i - 1, 0);
    modes(i + 1, i) = 0.5L / (norm_of(i) * norm_of(i + 1));
    modes(below, i) = -0.5L / (norm_of(i) * norm_of(below));
  }
  return with_fall_and_trace(modes);
}

}  // namespace shortpulse::detail
