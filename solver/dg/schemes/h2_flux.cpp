#include "dg/schemes/h2_flux.hpp"

#include <algorithm>
#include <cmath>

namespace shortpulse::detail {
namespace {

/// A function's value and first two derivatives.
struct Jet {
  double value = 0;
  double slope = 0;
  double curvature = 0;
};

/// One cell, as a function of the jump e = z - U at its left edge.
class Cell {
 public:
  Cell(Input slope, std::size_t cell, std::size_t modes, std::span<const Node> rule, double left)
      : k_(modes - 1),
        rule_(rule),
        left_(left),
        right_(left + 2 * slope(cell, 0)),
        upwind_jump_(-2 * slope(cell, k_) / end_value[k_]) {
    for (std::size_t n = 0; n < rule.size(); ++n) {
      const ModeTable& phi = rule[n].basis;
      upwind_[n] = left + slope(cell, 0) * (1 + rule[n].xi);
      for (std::size_t i = 1; i <= k_; ++i) {
        upwind_[n] += slope(cell, i) * (rise[i + 1] * phi[i + 1] - rise[i] * phi[i - 1]);
      }
      upwind_[n] -= slope(cell, k_) *
                    (rise[k_ + 1] * phi[k_ + 1] + phi[k_] / (end_value[k_] * end_value[k_]));
    }
  }

  [[nodiscard]] double right() const { return right_; }
  /// The jump of U's L2 projection.
  [[nodiscard]] double best_jump() const { return -parity(k_) * upwind_jump_ / 2; }
  [[nodiscard]] double right_jump(double e) const { return upwind_jump_ + parity(k_) * e; }
  [[nodiscard]] double right_excess(double e) const {
    return excess(right_, right_jump(e), eta(e, 1).value);
  }

  [[nodiscard]] Jet left_excess(double e) const {
    const Jet trace = eta(e, -1);
    return {excess(left_, e, trace.value), trace.value + e * trace.slope - std::sin(left_ + e),
            2 * trace.slope + e * trace.curvature - std::cos(left_ + e)};
  }

 private:
  /// G, with the cosines' difference as a product so that small jumps do not cancel.
  static double excess(double edge, double jump, double eta) {
    return jump * eta - 2 * std::sin(edge + jump / 2) * std::sin(jump / 2);
  }

  /// eta at the end `side` of the cell.
  [[nodiscard]] Jet eta(double e, int side) const {
    Jet sum;
    for (std::size_t n = 0; n < rule_.size(); ++n) {
      double weight = 0;
      for (std::size_t i = 0; i <= k_; ++i) {
        weight += rule_[n].weighted[i] * end_value[i] * (side > 0 ? 1 : parity(i));
      }
      const double shape = parity(k_) * rule_[n].basis[k_] / end_value[k_];
      const double z = upwind_[n] + e * shape;
      sum.value += weight * std::sin(z);
      sum.slope += weight * shape * std::cos(z);
      sum.curvature -= weight * shape * shape * std::sin(z);
    }
    return sum;
  }

  std::size_t k_;
  std::span<const Node> rule_;
  double left_, right_, upwind_jump_;
  std::array<double, max_quadrature> upwind_{};  // z at the nodes for e = 0
};

struct Root {
  double jump = 0;
  bool missed = false;
};

/// The jump with G = target that is nearest to the best one, by repeated quadratic models. Where
/// there is none within `reach`, the jump that misses least.
Root solve_interface(const Cell& cell, double target, double reach) {
  Root root{cell.best_jump()};
  for (int iteration = 0; iteration < 20; ++iteration) {
    const Jet g = cell.left_excess(root.jump);
    const double residual = g.value - target;
    const double discriminant = g.slope * g.slope - 2 * g.curvature * residual;
    const double divisor = g.slope + std::copysign(std::sqrt(std::abs(discriminant)), g.slope);
    if (residual == 0 || divisor == 0) return {root.jump, residual != 0};
    const double step = discriminant < 0 ? -g.slope / g.curvature : -2 * residual / divisor;
    const double next = std::clamp(root.jump + step, -reach, reach);
    const bool settled = std::abs(next - root.jump) <= 1e-6 * std::abs(next) + 1e-15;
    // A miss in G below this is round-off in H2.
    root = {next, (discriminant < 0 || std::abs(next) == reach) && std::abs(residual) > 1e-18};
    if (settled) break;
  }
  return root;
}

}  // namespace

H2Closure solve_h2_flux(const Recovery& z, std::size_t modes, std::span<const Node> rule,
                        double* jumps) {
  double edge = z.right_value;
  double reach = 0;
  for (std::size_t j = 0; j < z.cells; ++j) {
    edge -= 2 * z.slope(j, 0);
    // No linear flux can make a jump larger than this; a root beyond it is spurious.
    reach += 2 * std::abs(z.slope(j, modes - 1)) / end_value[modes - 1];
  }
  H2Closure closure;
  for (std::size_t j = 0; j < z.cells; ++j) {
    const Cell cell(z.slope, j, modes, rule, edge);
    const Root root = j == 0 ? Root{} : solve_interface(cell, closure.right_excess, reach);
    closure.misses += root.missed ? 1 : 0;
    closure.right_excess = cell.right_excess(root.jump);
    jumps[j] = end_value[modes - 1] * cell.right_jump(root.jump);
    edge = cell.right();
  }
  return closure;
}

}  // namespace shortpulse::detail
