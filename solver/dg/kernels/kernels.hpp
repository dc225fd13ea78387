// The vector kernels: their data layout, and their table for one degree and one instruction set.
//
// The unknowns are taken per unit of the cell's reference coordinate xi: r h/2 and the slope
// dq/dxi. The CD system keeps its form under that scaling, so its kernels never see the mesh.
#pragma once

#include <span>
#include <string_view>

#include "dg/core/legendre.hpp"
#include "dg/core/vectors.hpp"

namespace shortpulse::detail {

/// The modes of one unknown: block after block, and within a block mode after mode.
template <class Number>
struct Rows {
  Number* data = nullptr;
  std::size_t stride = 0;

  [[nodiscard]] Number& operator()(std::size_t cell, std::size_t mode) const {
    return data[cell / block * stride + mode * block + cell % block];
  }
};
using Input = Rows<const double>;
using Output = Rows<double>;

/// How q is recovered from its slope. With U the continuous antiderivative, q is U itself, or U
/// with its top mode traded for a jump at each edge, or U with that mode cut off.
struct Recovery {
  Input slope{};
  std::size_t cells = 0;
  double right_value = 0;
  bool continuous = false;
  const double* jumps = nullptr;  ///< phi_k(1) (q - U) at each cell's right edge; null: q^+
  bool projected = false;         ///< whether q is P(U), in place of q^+
};

struct Ends {
  double left_value = 0;     ///< U at the left end
  double rate_integral = 0;  ///< of the slope's rate: what q_s gains from left to right
};

/// One component's part of the CD system: slope_s = P(r q), and its share of the density's rate.
struct CoupledTerms {
  Input density{};
  Output slope_rate{};
  Output share{};  ///< weight P(q slope), or weight P(q^2) if `squared`
  double weight = 0;
  bool squared = false;
  bool accumulate = false;
};

/// The cells' sizes, and scratch for one number at each end of each cell, with a spare either side.
struct Cells {
  std::size_t count = 0;
  const double* half_width = nullptr;
  const double* inverse_half_width = nullptr;
  double* at_left = nullptr;
  double* at_right = nullptr;
};

/// The flux {gamma} - alpha [r] - beta [gamma], with its values at the ends of the domain.
struct DensityFlux {
  Input density{};
  double alpha = 0;
  double beta = 0;
  double left = 0;
  double right = 0;
  const double* at_edges =
      nullptr;  ///< if given, the flux at every edge, in place of all the above
};

/// The Gauss points that integrate u^3 times a test function's derivative exactly.
constexpr std::size_t points_for_cubes(std::size_t degree) { return degree == 0 ? 1 : 2 * degree; }

struct Kernels {
  /// jumps[j] = ratio * jumps[j - 1] - 2 slope(j, k), from jumps[-1] = before.
  void (*scan_jumps)(Input slope, std::size_t cells, double ratio, double before, double* jumps);
  /// Writes the k + 2 modes of q.
  void (*recover)(const Recovery&, Output q);
  Ends (*coupled)(const Recovery&, const CoupledTerms&);
  /// Writes q's two traces in each cell into the cells' scratch.
  void (*recover_traces)(const Recovery&, const Cells&);
  /// Adds weight (a^2 + a b + b^2) at each edge, where a and b are the traces in that scratch.
  void (*add_quotients)(const Cells&, double weight, double* at_edges);
  /// Replaces gamma by minus its DG derivative.
  void (*diverge)(Output gamma, const DensityFlux&, const Cells&);
  /// slope_s = (h/2) P(sin q).
  Ends (*sine)(const Recovery&, const double* half_width, std::span<const Node>, Output rate);
  /// rate = (h/2) q + the periodic DG derivative of u^3/6, where the slope is (h/2) u.
  void (*direct)(const Recovery&, const Cells&, const Node* rule_for_cubes, Output rate);
  /// The sums over the cells of mode 0, and of mode k times `signs`.
  std::array<double, 2> (*moments)(Input, const double* signs, std::size_t cells);
  /// Takes (h/2) amounts[0] off mode 0, and (h/2) amounts[1] signs off mode k.
  void (*subtract)(Output, const double* signs, const Cells&, std::array<double, 2> amounts);
  /// Replaces each angle by its sine, up to the end of the last block.
  void (*sines)(double* angles, std::size_t size);
  VectorKernels vectors;
};

/// `target` must be one of vector_targets().
Kernels kernels_for(std::string_view target, int degree);

}  // namespace shortpulse::detail
