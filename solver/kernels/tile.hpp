// The kernel of collocation. A tile is one cell over one step. It holds r h/2 and dq/dxi at the
// cell's Gauss points, so that it never sees the mesh, and the stages of the step are its lanes.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>

namespace shortpulse::detail {

inline constexpr std::size_t stages = 8;
inline constexpr std::size_t most_nodes = 16;  // with padding

struct alignas(64) Stages : std::array<double, stages> {};

/// The integral from each node to the right edge is half that over the cell, less a part that
/// changes sign under mirroring. Taking mirrored nodes in pairs halves the work.
struct SpaceRule {
  using Half = std::array<double, most_nodes / 2>;
  Half mean{};                             ///< of a pair's sum
  std::array<Half, most_nodes / 2> sum{};  ///< [node][pair]
  std::array<Half, most_nodes / 2> difference{};
};

/// The Gauss method's matrix, by columns, and its weights, both times the step.
struct TimeRule {
  std::array<Stages, stages> a{};
  Stages b{};
};

/// The slopes in a tile where r is 1, as a map from the slopes at its start and q along its right
/// edge. Most of a long run is that weak, or nearly, so this is the first guess wherever it fits.
using LinearTile = std::array<std::array<Stages, most_nodes>, most_nodes + stages>;

/// That map is a power series in half the width times the step. This is one of its terms.
struct LinearTerm {
  std::array<std::array<double, most_nodes>, most_nodes> of_start{};  ///< S^n, by columns
  std::array<double, most_nodes> of_edge{};                           ///< S^n 1
  Stages start_in_time{};                                             ///< A^n 1
  std::array<Stages, stages> edge_in_time{};                          ///< A^(n+1), by columns
};

/// One density with its components: omega_s = r q, and r_s = sum of coupling * q * omega.
struct Tile {
  const SpaceRule& space;
  const TimeRule& time;
  double step;
  std::span<const double> couplings;
  const LinearTile* guess;  ///< if null, the first guess is that nothing moves
  const double* start;      ///< r, and then each omega, node after node
  const Stages* right;      ///< q along the right edge
  double tolerance;         ///< for the change in one iteration
  // What the kernel fills in.
  double* end;
  Stages* left;
  Stages* rate_gain;  ///< what q_s gains from the left edge to the right
  Stages* r;          ///< at each node
};

struct Iterations {
  int count = 0;
  bool converged = false;
  double least_r = 0;
};

struct TileKernels {
  Iterations (*solve)(const Tile&);
  void (*sum_series)(std::span<const LinearTerm>, double product, LinearTile&);
};

/// `target` must be one of vector_targets().
TileKernels tile_kernels(std::string_view target, std::size_t nodes);

}  // namespace shortpulse::detail
