// From omega to q. The test function 1 gives q's flux at every edge, by a running sum. One small
// matrix then gives each cell's q, but for the gap between its left trace and that flux. The
// formula of the flux ties each gap to the next.
#pragma once

#include "plain/space/forms.hpp"

namespace shortpulse::detail {

/// The weights of q's two traces.
struct EdgeWeights {
  plain::LinearFlux first;        ///< at the left end
  const double* theta = nullptr;  ///< that of q^+ at each edge; null if all edges are alike

  [[nodiscard]] plain::LinearFlux at(std::size_t edge) const {
    return theta == nullptr ? first : plain::LinearFlux{1 - theta[edge], theta[edge]};
  }
  [[nodiscard]] bool is_central() const { return theta == nullptr && first.minus == first.plus; }
};

// Each takes one component, with q's data at the two ends.
plain::Function integrated(Forms& forms, const plain::Function& omega, double left, double right);
/// If it is periodic, q's flux at the right end is the datum there. Throws Breakdown if the flux
/// gives no q, or an unbounded one.
plain::Function weak_solution(Forms& forms, const plain::Function& omega, EdgeWeights flux,
                              double left, double right);
/// The projection of f, less its part in the kernel of a derivative. Only a periodic one has any.
plain::Function less_kernel(Forms& forms, const plain::Function& f, bool is_central);

}  // namespace shortpulse::detail
