// How much error collocation may make in one tile, so that the whole run has about its tolerance.
#pragma once

#include "pulse/collocation/state.hpp"

namespace shortpulse::detail {

inline constexpr double round_off = 2e-16;

class Tolerances {
 public:
  Tolerances(const Formulation& form, const Method& method);

  /// Where the field has that size at that time.
  [[nodiscard]] double at(double field, double time) const;
  [[nodiscard]] double at_first_peak() const { return at(peak_, 0); }
  /// The share of a tile's tolerance that its iteration may leave undone.
  [[nodiscard]] double iteration_share() const { return iteration_share_; }
  /// The time error of q over what a step may have that is this share of the time so far. `size` is
  /// that of the tile's unknowns.
  [[nodiscard]] double time_excess(const Stages& q, double tolerance, double share,
                                   double size) const;

 private:
  double tolerance_, horizon_;
  double peak_ = 0, sensitivity_ = 0, iteration_share_ = 1;
  std::array<std::array<double, 4>, stages> to_last_modes_{};  // in time
};

}  // namespace shortpulse::detail
