// The kernels of collocation. A tile is one cell over one step. It holds r h/2 and dq/dxi at the
// cell's Gauss points, so that it never sees the mesh, and the stages of the step are its lanes.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace shortpulse::detail {

inline constexpr std::size_t stages = 8;
inline constexpr std::size_t most_nodes = 16;    // with padding
inline constexpr std::size_t chosen_nodes = 13;  // wherever collocation chooses its own mesh

template <class Real>
struct alignas(stages * sizeof(Real)) StagesOf : std::array<Real, stages> {};
using Stages = StagesOf<double>;

/// The integral from each node to the right edge is half that over the cell, less a part that
/// changes sign under mirroring. Taking mirrored nodes in pairs halves the work.
template <class Real>
struct SpaceRule {
  using Half = std::array<Real, most_nodes / 2>;
  Half mean{};                             ///< of a pair's sum
  std::array<Half, most_nodes / 2> sum{};  ///< [node][pair]
  std::array<Half, most_nodes / 2> difference{};
};

/// The Gauss method's matrix, by columns, and its weights, both times the step.
template <class Real>
struct TimeRule {
  std::array<StagesOf<Real>, stages> a{};
  StagesOf<Real> b{};
};

template <class Real>
struct TileRule {
  SpaceRule<Real> space;
  TimeRule<Real> time;
};

/// The solution in a tile where r is 1, as a map from the slopes at its start and q along its right
/// edge. It has a column for each of those.
struct LinearTile {
  struct Column {
    alignas(64) std::array<double, most_nodes> end;  ///< in the order of the kernel's vectors
    Stages left, rate_gain;                          ///< the second for a half width of 1
  };
  std::array<Column, chosen_nodes + stages> across;
  /// The slopes inside, which serve only as a first guess, or are multiplied by something small.
  std::array<std::array<StagesOf<float>, chosen_nodes>, chosen_nodes + stages> inside;
};

/// That map is a power series in half the width times the step. This is one of its terms.
struct LinearTerm {
  std::array<std::array<double, most_nodes>, most_nodes> of_start{};  ///< S^n, by columns
  std::array<double, most_nodes> of_edge{};                           ///< S^n 1
  Stages start_in_time{};                                             ///< A^n 1
  std::array<Stages, stages> edge_in_time{};                          ///< A^(n+1), by columns
};

/// One density with its components: omega_s = r q, and r_s = sum of coupling * q * omega.
struct Tile {
  const TileRule<double>& rule;
  double step;
  std::span<const double> couplings;
  const LinearTile* linear;  ///< the first guess; if null, that is that nothing moves
  const double* start;       ///< r, and then each omega, node after node
  const Stages* right;       ///< q along the right edge
  double tolerance;          ///< for the change in one iteration
  // What the kernel fills in.
  double* end;
  Stages* left;
  Stages* rate_gain;  ///< what q_s gains from the left edge to the right
  Stages* r;          ///< at each node; a weak tile leaves it as it was
};

/// The sizes in a tile's start.
struct Survey {
  double least_r = 0;
  double most_r = 0;
  double slope = 0;
  double edge = 0;  ///< of q along the right edge
};

/// How a tile may be solved in which r is near 1.
struct Weakness {
  const TileRule<float>& rule;
  double half_width;
  double deviation;  ///< of r at the start
  /// The greatest deviations at which the nonlinear part may be left out, and may be found in
  /// single precision.
  double negligible, slight;
  double reach;  ///< how far a deviation of 1 would move the slopes
};

struct Iterations {
  int count = 0;
  bool converged = false;
  double least_r = 0;
};

using TailRows = std::array<std::array<double, most_nodes>, 2>;

struct TileKernels {
  Iterations (*solve)(const Tile&);
  Survey (*survey)(const double* start, const Stages* right, std::size_t slopes);
  /// The sum of the moduli of each row's product with each of the unknowns.
  double (*tail)(const TailRows&, const double* values, std::size_t unknowns);
};

/// These are for `chosen_nodes`.
struct WeakKernels {
  /// Nothing if the tile turns out not to be weak enough.
  std::optional<Iterations> (*solve)(const Tile&, const Weakness&);
  /// `rule` is that of a step of 1.
  void (*sum_series)(std::span<const LinearTerm>, const TileRule<double>& rule, double product,
                     LinearTile&);
};

/// `target` must be one of vector_targets().
TileKernels tile_kernels(std::string_view target, std::size_t nodes);
WeakKernels weak_kernels(std::string_view target);

}  // namespace shortpulse::detail
