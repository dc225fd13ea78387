// One step of collocation. A tile depends only on its own start and on q along its right edge, so
// the cells are solved one at a time from right to left, and each can be split or merged on the
// way.
#pragma once

#include <shortpulse/method.hpp>

#include "pulse/collocation/fold_detector.hpp"
#include "pulse/collocation/linear_tiles.hpp"
#include "pulse/collocation/state.hpp"

namespace shortpulse::detail {

class TileStepper {
 public:
  TileStepper(const Formulation& form, const Method& method);

  /// The starting state, whose steepest tile is then the measure of a blow-up.
  State start();

  /// Takes `from` to the later time `to`, and counts the work. Returns the time error over what is
  /// allowed; above 1, the step was given up. If given, `detector` is told where rho comes near 0.
  /// Throws Breakdown if the solution blows up or needs too many cells.
  double operator()(const State& from, double to, State& next, Statistics& counts,
                    FoldDetector* detector);

 private:
  using Edge = std::array<Stages, max_components>;
  enum class Outcome : std::uint8_t { done, split, step_too_long };

  void begin(const State& from, double to, State& next);
  Outcome advance_leaf(const Leaf& leaf, const double* start, State& next);
  Outcome solve(const Leaf& leaf, const double* start, const Survey& sizes, double* end);
  bool solve_weak(const Leaf& leaf, const double* start, const Survey& sizes, double tolerance,
                  double* end);
  Iterations solve_fully(const Leaf& leaf, const double* start, double tolerance, double* end);
  [[nodiscard]] Tile tile_of(std::size_t system, const LinearTile* linear, const double* start,
                             double tolerance, double* end);
  const LinearTile& linear_tile(const Leaf& leaf);
  [[nodiscard]] Survey survey(const double* values) const;
  [[nodiscard]] bool is_quiet(const double* start, const Survey& sizes) const;
  [[nodiscard]] double largest_r(const Survey& sizes) const;
  [[nodiscard]] double tolerance_at(double field) const;
  [[nodiscard]] double time_excess(const Stages& q) const;
  void merge_last(State& next, bool quiet);
  void finish(State& next);
  [[nodiscard]] double h0_flux(std::size_t stage) const;

  const Formulation& form_;
  const Method& method_;
  TileKernels kernels_;
  WeakKernels weak_kernels_;
  LinearTiles linear_tiles_;
  std::array<std::array<double, 4>, stages> to_last_modes_{};  // in time
  bool adapts_mesh_, adapts_step_;
  double tolerance_;
  double first_largest_r_ = 0, sensitivity_ = 0, iteration_share_ = 1;
  std::vector<Leaf> waiting_;  // halves still to be solved, the next one last
  std::vector<double> waiting_values_;

  // The step in hand.
  TileRule<double> rule_;
  TileRule<float> single_rule_;
  double time_ = 0, step_ = 0, length_ = 0, share_of_step_ = 0, excess_ = 0;
  bool merges_ = false;
  // The tile in hand.
  double tolerance_here_ = 0, leeway_ = 1, size_ = 0, last_half_width_ = 0;
  std::size_t quiet_run_ = 0;  // how many of the latest leaves were skipped
  Edge q_{}, q_s_{}, left_{}, rate_gain_{};
  std::array<std::array<Stages, most_nodes>, max_components> r_{};
  Statistics* counts_ = nullptr;
  FoldDetector* detector_ = nullptr;
};

}  // namespace shortpulse::detail
