// The watch for the first fold. The stages give rho throughout a step, but only to order 9, so they
// only say when to look closely; side steps then settle it.
#pragma once

#include <cmath>
#include <functional>

#include "collocation/state.hpp"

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
  /// The first root of `clearance` in the step, at whose start it is positive.
  template <class Clearance>
  [[nodiscard]] std::optional<double> first_fold(double from, double to,
                                                 const Clearance& clearance) const {
    return any_near() ? search(from, to, clearance) : std::nullopt;
  }

 private:
  static constexpr std::size_t moments = 33;  // evenly spaced over the step
  using Moments = std::array<double, moments>;

  [[nodiscard]] bool any_near() const;
  [[nodiscard]] std::optional<double> search(double from, double to,
                                             const std::function<double(double)>& clearance) const;

  double c_;
  std::size_t nodes_;
  std::array<Moments, stages> to_moments_{};
  std::vector<NodalMap::Column> to_places_;
  Moments lowest_{};  // rho over the size of (r, c q_y), at its least over the mesh
};

}  // namespace shortpulse::detail
