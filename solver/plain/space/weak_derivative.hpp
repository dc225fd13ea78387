// The sparse matrix of q -> <flux, phi> - (q, phi_y) for a linear flux, factored once.
#pragma once

#include "plain/space/forms.hpp"

namespace shortpulse::detail {

class WeakDerivative {
 public:
  using Modes = Forms::Modes;

  /// Throws Breakdown if the matrix is singular, or if its inverse is not bounded.
  WeakDerivative(const Forms& forms, const Element& element, plain::LinearFlux flux,
                 bool is_periodic, bool is_ghost);
  ~WeakDerivative();

  /// The q whose derivative is omega, for those data. If it is periodic, q's flux at the right end
  /// is the datum there.
  [[nodiscard]] Modes solve(const Modes& omega, double left, double right) const;
  /// Less its L2 projection onto the kernel, which only a periodic derivative has.
  [[nodiscard]] Modes without_kernel(Modes f) const;

 private:
  struct Factors;
  [[nodiscard]] Modes solved(const Modes& load) const;
  void find_kernel(const std::vector<Eigen::Index>& pins);
  void require_bounded_inverse() const;

  Eigen::VectorXd widths_, at_left_, at_right_;  // the last two are the basis at a cell's edges
  plain::LinearFlux flux_;
  bool is_periodic_, is_ghost_;
  std::unique_ptr<Factors> factors_;
  std::vector<Modes> kernel_;  // orthonormal
};

}  // namespace shortpulse::detail
