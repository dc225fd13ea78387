// What baselines A and B share: the loop soliton u = 2 sech(y + s) on [-10, 10], in plain Legendre
// modes, and classical RK4. They use nothing of the library.
#pragma once

#include <boost/math/special_functions/legendre.hpp>
#include <cmath>
#include <vector>

namespace baselines {

inline constexpr double left_end = -10;
inline constexpr double right_end = 10;

inline double exact_u(double y, double s) { return 2 / std::cosh(y + s); }

struct Rule {
  std::vector<double> nodes, weights;

  explicit Rule(int points) {
    for (const double node : boost::math::legendre_p_zeros<double>(points)) {
      const double slope = boost::math::legendre_p_prime(points, node);
      for (const double sign : {1, -1}) {
        if (node == 0 && sign < 0) continue;
        nodes.push_back(sign * node);
        weights.push_back(2 / ((1 - node * node) * slope * slope));
      }
    }
  }

  [[nodiscard]] double basis(std::size_t node, int mode) const {
    return boost::math::legendre_p(mode, nodes[node]);
  }
  /// What the value at `node` adds to `mode` of an L2 projection.
  [[nodiscard]] double projector(std::size_t node, int mode) const {
    return (mode + 0.5) * weights[node] * basis(node, mode);
  }
};

/// The state is, cell after cell, the modes of rho and then those of omega = u_y.
class SolitonRun {
 public:
  SolitonRun(int cells, int degree);
  SolitonRun(const SolitonRun&) = delete;
  SolitonRun& operator=(const SolitonRun&) = delete;
  virtual ~SolitonRun() = default;

  virtual void rate(double right_value, const double* state, double* out) = 0;
  [[nodiscard]] const std::vector<double>& state() const { return state_; }
  /// From s = 0, in equal steps of at most a tenth of a cell.
  void run_to(double end);
  /// The true L2 error in u.
  double error();

 protected:
  /// The modes of u, cell after cell.
  virtual std::vector<double> recovered(double right_value) = 0;

  int cells_;
  double width_;
  std::vector<double> state_;

 private:
  double time_ = 0;
};

}  // namespace baselines
