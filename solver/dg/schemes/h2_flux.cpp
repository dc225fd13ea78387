#include "dg/schemes/h2_flux.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace shortpulse::detail {
namespace {

/// A function's value and first two derivatives.
struct Jet {
  double value = 0;
  double slope = 0;
  double curvature = 0;
};

/// What every cell shares, at each node of the rule.
struct Nodes {
  Nodes(const Kernels& given, std::size_t modes, std::span<const Node> rule)
      : kernels(given), k(modes - 1), count(rule.size()) {
    for (std::size_t n = 0; n < count; ++n) {
      const ModeTable& phi = rule[n].basis;
      to_left[n] = to_right[n] = 0;
      for (std::size_t i = 0; i <= k; ++i) {
        to_left[n] += rule[n].weighted[i] * end_value[i] * parity(i);
        to_right[n] += rule[n].weighted[i] * end_value[i];
        rises[i][n] = i == 0 ? 1 + rule[n].xi : rise[i + 1] * phi[i + 1] - rise[i] * phi[i - 1];
      }
      rises[k][n] -= rise[k + 1] * phi[k + 1] + phi[k] / (end_value[k] * end_value[k]);
      shape[n] = parity(k) * phi[k] / end_value[k];
    }
  }

  using Values = std::array<double, max_quadrature>;
  const Kernels& kernels;
  std::size_t k, count;
  Values to_left, to_right;                  // the weights that give a projection's traces
  Values shape;                              // what a jump of 1 at the left edge adds to z
  std::array<Values, max_degree + 1> rises;  // what each mode of the slope adds to it
};

/// One cell, as a function of the jump e = z - U at its left edge.
class Cell {
 public:
  Cell(Input slope, std::size_t cell, const Nodes& nodes, double left)
      : nodes_(nodes),
        left_(left),
        right_(left + 2 * slope(cell, 0)),
        upwind_jump_(-2 * slope(cell, nodes.k) / end_value[nodes.k]) {
    std::fill_n(upwind_.begin(), nodes.count, left);
    for (std::size_t i = 0; i <= nodes.k; ++i) {
      const double mode = slope(cell, i);
      for (std::size_t n = 0; n < nodes.count; ++n) upwind_[n] += mode * nodes.rises[i][n];
    }
  }

  [[nodiscard]] double right() const { return right_; }
  /// The jump of U's L2 projection.
  [[nodiscard]] double best_jump() const { return -parity(nodes_.k) * upwind_jump_ / 2; }
  [[nodiscard]] double right_jump(double e) const { return upwind_jump_ + parity(nodes_.k) * e; }

  [[nodiscard]] double right_excess(double e) {
    const double jump = right_jump(e);
    take_sines(e, right_, jump, false);
    double eta = 0;
    for (std::size_t n = 0; n < nodes_.count; ++n)
      eta += nodes_.to_right[n] * sines_[first_node + n];
    return excess(jump, eta);
  }

  [[nodiscard]] Jet left_excess(double e) {
    take_sines(e, left_, e, true);
    Jet eta;
    for (std::size_t n = 0; n < nodes_.count; ++n) {
      const double sine = nodes_.to_left[n] * sines_[first_node + n];
      eta.value += sine;
      eta.slope += nodes_.to_left[n] * nodes_.shape[n] * sines_[first_node + nodes_.count + n];
      eta.curvature -= nodes_.shape[n] * nodes_.shape[n] * sine;
    }
    return {excess(e, eta.value), eta.value + e * eta.slope - sines_[2],
            2 * eta.slope + e * eta.curvature - sines_[3]};
  }

 private:
  static constexpr std::size_t first_node = 4;

  /// All in one call: four at the edge, the sines at the nodes, and then their cosines.
  void take_sines(double e, double edge, double jump, bool with_cosines) {
    constexpr double quarter_turn = std::numbers::pi / 2;
    const std::size_t count = nodes_.count;
    const std::size_t size = first_node + (with_cosines ? 2 : 1) * count;
    std::fill_n(sines_.begin() + padded(size) - block, block, 0);
    std::ranges::copy(
        std::array{edge + jump / 2, jump / 2, edge + jump, edge + jump + quarter_turn},
        sines_.begin());
    double* const angles = &sines_[first_node];
    for (std::size_t n = 0; n < count; ++n) angles[n] = upwind_[n] + e * nodes_.shape[n];
    for (std::size_t n = 0; with_cosines && n < count; ++n)
      angles[count + n] = angles[n] + quarter_turn;
    nodes_.kernels.sines(sines_.data(), size);
  }

  /// G, with the cosines' difference as a product so that small jumps do not cancel.
  [[nodiscard]] double excess(double jump, double eta) const {
    return jump * eta - 2 * sines_[0] * sines_[1];
  }

  const Nodes& nodes_;
  double left_, right_, upwind_jump_;
  Nodes::Values upwind_;  // z at the nodes for e = 0
  alignas(64) std::array<double, padded(first_node + 2 * std::size_t{max_quadrature})> sines_;
};

struct Root {
  double jump = 0;
  bool missed = false;
};

/// The jump with G = target that is nearest to the best one, by repeated quadratic models. Where
/// there is none within `reach`, the jump that misses least.
Root solve_interface(Cell& cell, double target, double reach) {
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

H2Closure solve_h2_flux(const Kernels& kernels, const Recovery& z, std::size_t modes,
                        std::span<const Node> rule, double* jumps) {
  double edge = z.right_value;
  double reach = 0;
  for (std::size_t j = 0; j < z.cells; ++j) {
    edge -= 2 * z.slope(j, 0);
    // No linear flux can make a jump larger than this; a root beyond it is spurious.
    reach += 2 * std::abs(z.slope(j, modes - 1)) / end_value[modes - 1];
  }
  const Nodes nodes(kernels, modes, rule);
  H2Closure closure;
  for (std::size_t j = 0; j < z.cells; ++j) {
    Cell cell(z.slope, j, nodes, edge);
    const Root root = j == 0 ? Root{} : solve_interface(cell, closure.right_excess, reach);
    closure.misses += root.missed ? 1 : 0;
    closure.right_excess = cell.right_excess(root.jump);
    jumps[j] = end_value[modes - 1] * cell.right_jump(root.jump);
    edge = cell.right();
  }
  return closure;
}

}  // namespace shortpulse::detail
