// One step of collocation. A tile depends only on its own start and on q along its right edge, so
// the cells are solved one at a time from right to left, and each can be split or merged on the
// way.
#pragma once

#include <cstdint>

#include "pulse/collocation/front.hpp"
#include "pulse/collocation/tolerances.hpp"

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
  enum class Outcome : std::uint8_t { done, split, step_too_long };

  void begin(const State& from, double to, State& next);
  Outcome advance_leaf(const Leaf& leaf, const double* start, State& next);
  Outcome solve(const Leaf& leaf, const double* start, const Survey& sizes, double* end);
  [[nodiscard]] bool is_quiet(const double* start, const Survey& sizes) const;
  [[nodiscard]] double largest_r(const Survey& sizes) const;
  void merge_last(State& next, bool quiet);

  const Formulation& form_;
  const Method& method_;
  Tolerances tolerances_;
  Front front_;
  bool adapts_mesh_, adapts_step_;
  double first_largest_r_ = 0;
  std::vector<Leaf> waiting_;  // halves still to be solved, the next one last
  std::vector<double> waiting_values_;

  // The step in hand.
  double time_ = 0, step_ = 0, share_of_step_ = 0, excess_ = 0;
  bool merges_ = false;
  // The tile in hand.
  double tolerance_here_ = 0, leeway_ = 1;
  std::size_t quiet_run_ = 0;  // how many of the latest leaves were skipped
  Statistics* counts_ = nullptr;
  FoldDetector* detector_ = nullptr;
};

}  // namespace shortpulse::detail
