// The watch for the first fold. The stages give rho throughout a step, but only to order 9, so they
// only say when to look closely; side steps then settle it.
#pragma once

#include <cmath>
#include <functional>

#include "pulse/collocation/state.hpp"
#include "pulse/core/fold_watch.hpp"

namespace shortpulse::detail {

class FoldDetector {
 public:
  explicit FoldDetector(const Formulation& form);

  /// Call before each step.
  void clear() { lowest_.fill(HUGE_VAL); }
  /// Takes in a tile's r h/2 for each system, the mean of their least values, and its largest r
  /// h/2.
  void look(std::span<const std::array<Stages, most_nodes>> r, double least_r, double largest_r,
            const Leaf& leaf);
  /// Shows the step to `watch`, closely where rho is near 0.
  template <class ClearanceAt>
  void report(double from, double to, const ClearanceAt& clearance_at, FoldWatch& watch) const {
    if (any_near()) {
      search(from, to, clearance_at, watch);
    } else {
      watch.pass(to);
    }
  }

 private:
  static constexpr std::size_t moments = 33;  // evenly spaced over the step
  using Moments = std::array<double, moments>;

  [[nodiscard]] bool any_near() const;
  void search(double from, double to, const std::function<double(double)>& clearance_at,
              FoldWatch& watch) const;

  double c_;
  std::size_t nodes_;
  std::array<Moments, stages> to_moments_{};
  std::vector<NodalMap::Column> to_places_;
  Moments lowest_{};  // rho over the size of (r, c q_y), at its least over the mesh
};

}  // namespace shortpulse::detail
