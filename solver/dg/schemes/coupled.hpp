// The schemes for the CD system. With omega = q_y and P the L2 projection, in each cell
//
//   omega_s = P(r q),   r_s = -c^2 P<q, omega>
//
// where q is recovered from omega. This keeps H1 = int r^2 + c^2 <omega, omega> with any recovery.
// The schemes of density_flux.cpp move r in another way, and share the rest.
#pragma once

#include "dg/core/algebra.hpp"
#include "dg/schemes/kernel_system.hpp"

namespace shortpulse::detail {

class CoupledSystem : public KernelSystem {
 public:
  CoupledSystem(const Problem& problem, const Method& method);

  Buffer initial_state() override;
  void pass_over(const Part& part, Pass& pass, const double* state, double* rate) override;
  Snapshot snapshot(double time, const double* state) override;
  Invariants invariants(double time, const double* state, double* scratch) override;

 protected:
  static double square(double value) { return value * value; }
  [[nodiscard]] double gamma(const Components& q) const { return c_ * c_ / 2 * pair(q); }
  [[nodiscard]] double pair(const Components& q) const {
    double sum = 0;
    for (std::size_t a = 0; a < components_; ++a) sum += basis_.weights[a] * q[a] * q[a];
    return sum;
  }

  void for_each_mode(const auto& visit) const {
    for (std::size_t j = 0; j < whole_.cells; ++j) {
      for (std::size_t i = 0; i < modes_; ++i) visit(j, i);
    }
  }

  /// The scheme's recovery, with its closure.
  Recovery closed(Input slope, std::size_t count, double left, double right) {
    return ghost_ ? with_ghost_closure(slope, count, left, right) : recovery(slope, count, right);
  }
  /// The slopes' rates, and in the density's place weight * P<q, omega> or weight * P(W).
  void pass_components(const Part& part, Pass& pass, const double* state, double* out, bool squared,
                       double weight);
  /// Leaves P(W) in the density's place in `scratch`.
  double h0(double time, const double* state, double* scratch);

  std::size_t components_;
  double c_;
  Diagonalised basis_;
  bool ghost_;

 private:
  [[nodiscard]] Inflow evaluate_inflow(double time) const override;
  Recovery with_ghost_closure(Input slope, std::size_t count, double left, double right);
  [[nodiscard]] Unknowns unknowns_of(const Point& source) const override;
  Inflow periodic_inflow(double time, const double* state, double* scratch);
  Inflow inflow_for(double time, const double* state, double* scratch);

  Buffer jump_signs_;  // with which each cell's top mode enters the jump at the right end
};

std::unique_ptr<System> make_density_flux_system(const Problem& problem, const Method& method);

}  // namespace shortpulse::detail
