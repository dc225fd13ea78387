// The tolerances of a checked solve, and what the distances between its runs say of its error.
#pragma once

#include <shortpulse/solve.hpp>

#include "pulse/core/fold_watch.hpp"

namespace shortpulse::detail {

/// A run's error is up to about this many of its tolerances. Two runs can share it, where output
/// times cut their steps alike, or can agree by chance; so no estimate is less.
inline constexpr double error_in_tolerances = 25;

/// The error of a run at `tolerance` that is at `distance` from a coarser or looser one.
inline double checked_error(double distance, double tolerance) {
  return std::max(distance, error_in_tolerances * tolerance);
}

/// The tolerance with which collocation usually meets an accuracy.
inline double tolerance_for(double accuracy) { return std::clamp(accuracy / 20, 2e-14, 1e-2); }

/// The first fold, as each run saw it.
struct FoldEvidence {
  FoldRecord kept{};
  std::optional<double> checked{};    ///< by a run of another resolution
  std::optional<double> perturbed{};  ///< by the run of a smaller pulse, if there is one
  double numerical_error = 0;         ///< in the fields
  double end = 0;
  int c = 1;
};

struct FoldVerdict {
  std::optional<double> error{};      ///< of the fold's time, if there is a fold
  std::optional<double> near_time{};  ///< when it cannot be told whether there is one
};

class ErrorBudget {
 public:
  /// `peak` is that of the data, or 0 if it is not known.
  ErrorBudget(double accuracy, double peak, const std::vector<DataFlaw>& flaws);

  /// The numerical error to aim for: the accuracy, less the share of it that the data may take.
  [[nodiscard]] double aim() const;
  /// The aim when the cells of one of the paper's schemes are doubled. It is less strict, since
  /// each doubling costs much.
  [[nodiscard]] double aim_of_refinement() const;
  /// Collocation runs twice, at two tolerances. This is the looser one, at the first attempt.
  [[nodiscard]] double first_tolerance() const;
  /// The tighter one, of the run whose answer is kept.
  [[nodiscard]] static double kept(double looser);
  /// The looser tolerance of another attempt, if runs that disagree so much when this share of the
  /// time is done will miss the aim, and if another may still help.
  [[nodiscard]] std::optional<double> next_tolerance(const SolveState& attempt, double disagreement,
                                                     double share_done) const;

  /// Whether the flaws are worth a run of a smaller pulse, to see how the equation amplifies them.
  [[nodiscard]] bool perturbs() const;
  /// That pulse's factor and its run's tolerance, and how many times the largest flaw its change
  /// is.
  [[nodiscard]] double perturbed_factor() const;
  [[nodiscard]] double perturbed_tolerance(double looser) const;
  [[nodiscard]] double exaggeration() const;

  /// `data_distance` is how far the largest flaw moves the solution.
  [[nodiscard]] double amplification(double data_distance) const;
  [[nodiscard]] double data_error(double data_distance) const;
  [[nodiscard]] FoldVerdict judge(const FoldEvidence& seen) const;

 private:
  double accuracy_, peak_;
  double largest_flaw_ = 0, all_flaws_ = 0, flaw_of_slope_ = 0;
};

}  // namespace shortpulse::detail
