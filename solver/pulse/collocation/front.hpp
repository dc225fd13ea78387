// The edge that a step has reached on its way from right to left. It holds q there at each stage,
// and solves the tile to its left.
#pragma once

#include "pulse/collocation/fold_detector.hpp"
#include "pulse/collocation/linear_tiles.hpp"
#include "pulse/collocation/state.hpp"

namespace shortpulse::detail {

/// A cell holds under two waves, so its slopes show a field that its edge may miss.
inline double field_of(const Survey& sizes) { return std::max(sizes.edge, sizes.slope / 3); }

class Front {
 public:
  Front(const Formulation& form, const Method& method);

  /// Both add what flows through their end of the domain to `next`, whose time must be set.
  void start_at_right(const State& from, State& next);
  void end_at_left(State& next) const;

  [[nodiscard]] Survey survey(const double* values) const;
  [[nodiscard]] double tail(const double* values) const {
    return kernels_.tail(form_.rules.tail, values, form_.unknowns());
  }
  /// A cheap solve, for a tile that is nearly linear. It returns whether this one was.
  bool solve_weak(const Leaf& leaf, const double* start, const Survey& sizes, double tolerance,
                  double* end, Statistics& counts);
  Iterations solve_fully(const Leaf& leaf, const double* start, double tolerance, double* end,
                         Statistics& counts);
  /// Of the tile that was solved last: q along its left edge, and r within it.
  [[nodiscard]] const Stages& beyond(std::size_t component) const { return left_[component]; }
  [[nodiscard]] auto densities() const { return std::span(r_).first(form_.count); }

  /// Moves across that tile; or across a leaf that stays as it is.
  void cross(const Leaf& leaf);
  void skip(const double* values);

 private:
  using Edge = std::array<Stages, max_components>;

  [[nodiscard]] Tile tile_of(std::size_t system, const LinearTile* linear, const double* start,
                             double tolerance, double* end);
  const LinearTile& linear_tile(const Leaf& leaf);
  [[nodiscard]] double h0_flux(std::size_t stage) const;

  const Formulation& form_;
  bool adapts_mesh_;
  TileKernels kernels_;
  WeakKernels weak_kernels_;
  LinearTiles linear_tiles_;
  TileRule<double> rule_;
  TileRule<float> single_rule_;
  double step_ = 0, length_ = 0;
  double crossed_half_width_ = 0;  // 0 after a leaf was skipped
  Edge q_{}, q_s_{}, left_{}, rate_gain_{};
  std::array<std::array<Stages, most_nodes>, max_components> r_{};
};

}  // namespace shortpulse::detail
