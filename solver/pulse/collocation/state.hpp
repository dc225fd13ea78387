// What collocation holds: the leaves of a binary tree of cells, and the unknowns at their nodes.
#pragma once

#include <cstdint>
#include <map>
#include <numeric>
#include <optional>
#include <shortpulse/method.hpp>
#include <shortpulse/records.hpp>
#include <shortpulse/snapshot.hpp>

#include "pulse/collocation/rules.hpp"

namespace shortpulse::detail {

inline double dot(const NodalMap::Column& row, const double* values, std::size_t count) {
  return std::inner_product(values, values + count, row.begin(), 0.0);
}

struct Leaf {
  double left = 0;
  double right = 0;
  std::uint64_t path = 1;  ///< 1 for the whole domain; twice the parent's, plus 1 for a right half

  [[nodiscard]] double half_width() const { return (right - left) / 2; }
  /// Side 0 is the left one.
  [[nodiscard]] Leaf half(std::size_t side) const {
    const double middle = (left + right) / 2;
    return {side == 0 ? left : middle, side == 0 ? middle : right, 2 * path + side};
  }
  /// A path must fit a double, and the nodes must stay well apart.
  [[nodiscard]] bool can_split() const {
    return path < (1ULL << 50U) && right - left > 1e-12 * std::max(-left, right);
  }
};

struct State {
  double time = 0;
  double anchor = 0;  ///< x at the right end
  double h0_outflow = 0;
  double h2_outflow = 0;
  std::vector<Leaf> leaves{};    ///< from right to left, as they are solved
  std::vector<double> values{};  ///< for each leaf, each unknown at each node
};

/// A problem as collocation sees it: one or more systems, each a density r with the slopes that it
/// drives. The CD system is one. So is each sine-Gordon angle z, with r = cos cz and q = z_s.
class Formulation {
 public:
  Formulation(Problem given, std::size_t nodes);

  [[nodiscard]] std::size_t slopes() const { return couplings.size(); }
  [[nodiscard]] std::size_t components() const { return count * slopes(); }
  [[nodiscard]] std::size_t unknowns() const { return count + components(); }
  /// How many values a leaf has, and where among them an unknown starts.
  [[nodiscard]] std::size_t stride() const { return unknowns() * rules.nodes; }
  [[nodiscard]] std::size_t r_offset(std::size_t system) const {
    return system * (slopes() + 1) * rules.nodes;
  }
  [[nodiscard]] std::size_t slope_offset(std::size_t component) const {
    return (component + component / slopes() + 1) * rules.nodes;
  }

  /// Components of the fields as the systems hold them.
  [[nodiscard]] Components own(const Components& q) const;
  [[nodiscard]] double r_of(const Point& point, std::size_t system) const;
  [[nodiscard]] Point right_point(double time) const;
  /// The share of component `a` in <q, q>.
  [[nodiscard]] double weight(std::size_t a) const { return -couplings[a % slopes()] / (c * c); }

  [[nodiscard]] double h2_flux(double r) const { return 2 * r / (c * c); }

  [[nodiscard]] Snapshot snapshot(const State& state) const;
  [[nodiscard]] std::map<std::string, Invariant> invariants(const State& state) const;

  Problem problem;
  Rules rules;
  double c;
  bool angles;
  std::size_t count;
  std::vector<double> couplings;  ///< -c^2 times the diagonal of the pairing

 private:
  Matrix to_own_, from_own_;
};

/// The L2 projection of the data: on the problem's mesh if that is fixed, and otherwise on the
/// widest leaves that hold the data to `tolerance` in each of that mesh's cells.
State starting_state(const Formulation& form, const Method& method, double tolerance);

}  // namespace shortpulse::detail
