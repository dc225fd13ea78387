// A tile in which r is near 1. Its linear part is one exact map. The rest is so small that it is
// left out, or else iterated in single precision, which has twice the lanes.
#include "dg/kernels/highway.hpp"
#include "pulse/collocation/kernels/tile.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pulse/collocation/kernels/weak_tile.cpp"
#include <hwy/foreach_target.h>

#include "pulse/collocation/kernels/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace shortpulse::detail::HWY_NAMESPACE {

constexpr std::size_t nodes = chosen_nodes;
constexpr std::size_t row_vectors = (nodes + lanes - 1) / lanes;
constexpr std::size_t stage_vectors = stages / lanes;

/// The slopes inside the tile if the input of that number is 1, and the others are 0.
HWY_INLINE Values<double, nodes> slopes_for(std::size_t column, std::span<const LinearTerm> terms,
                                            double product) {
  const bool edge = column >= nodes;
  Values<double, nodes> slope;
  for (std::size_t lane = 0; lane < stages; lane += lanes) {
    auto sums = zero_modes<nodes>();
    double power = edge ? product : 1;
    for (const LinearTerm& term : terms) {
      const auto& in_space = edge ? term.of_edge : term.of_start[column];
      const Stages& in_time = edge ? term.edge_in_time[column - nodes] : term.start_in_time;
      const Vector factor = all(power) * load(&in_time[lane]);
      UNROLLED for (std::size_t i = 0; i < nodes; ++i) {
        sums[i] = hn::MulAdd(all(in_space[i]), factor, sums[i]);
      }
      power *= -product;
    }
    UNROLLED for (std::size_t i = 0; i < nodes; ++i) store(sums[i], &slope[i][lane]);
  }
  return slope;
}

void sum_series(std::span<const LinearTerm> terms, const TileRule<double>& rule, double product,
                LinearTile& map) {
  for (std::size_t column = 0; column < nodes + stages; ++column) {
    const Values<double, nodes> slope = slopes_for(column, terms, product);
    Stages right{};
    if (column >= nodes) right[column - nodes] = 1;
    Values<double, nodes> q;
    recover_q(rule.space, right, slope, q);
    LinearTile::Column& across = map.across[column];
    for (std::size_t k = 0; k < row_vectors * lanes; ++k) {
      const std::size_t i = offset_of<nodes>(k / lanes) + k % lanes;
      across.end[k] = (i == column ? 1 : 0) + product * gain_of(rule.time, q[i]);
    }
    for (std::size_t lane = 0; lane < stages; lane += lanes) {
      store(load(&right[lane]) - all(2) * mean_of(rule.space, slope, lane), &across.left[lane]);
      store(all(2) * mean_of(rule.space, q, lane), &across.rate_gain[lane]);
    }
    for (std::size_t i = 0; i < nodes; ++i)
      std::copy_n(slope[i].begin(), stages, map.inside[column][i].begin());
  }
}

HWY_INLINE void cross_linearly(const Tile& tile, std::size_t a, double half_width) {
  auto end = zero_modes<row_vectors>();
  auto left = zero_modes<stage_vectors>();
  auto rate_gain = zero_modes<stage_vectors>();
  const auto add = [&](const LinearTile::Column& column, double value) HWY_ATTR {
    UNROLLED for (std::size_t k = 0; k < row_vectors; ++k) {
      end[k] = hn::MulAdd(load(&column.end[k * lanes]), all(value), end[k]);
    }
    UNROLLED for (std::size_t k = 0; k < stage_vectors; ++k) {
      left[k] = hn::MulAdd(load(&column.left[k * lanes]), all(value), left[k]);
      rate_gain[k] = hn::MulAdd(load(&column.rate_gain[k * lanes]), all(value), rate_gain[k]);
    }
  };
  const std::size_t first = (a + 1) * nodes;
  for (std::size_t i = 0; i < nodes; ++i) add(tile.linear->across[i], tile.start[first + i]);
  for (std::size_t j = 0; j < stages; ++j) add(tile.linear->across[nodes + j], tile.right[a][j]);
  for (std::size_t k = 0; k < row_vectors; ++k)
    store(end[k], tile.end + first + offset_of<nodes>(k));
  for (std::size_t k = 0; k < stage_vectors; ++k) {
    store(left[k], &tile.left[a][k * lanes]);
    store(all(half_width) * rate_gain[k], &tile.rate_gain[a][k * lanes]);
  }
}

/// Gives r the value at the end that keeps K. Returns how far that is from 1.
HWY_INLINE double keep_k(const Tile& tile, double half_width) {
  Vector deviation = all(0);
  UNROLLED for (std::size_t k = 0; k < row_vectors; ++k) {
    const std::size_t i = offset_of<nodes>(k);
    Vector gain = all(0);
    for (std::size_t a = 0; a < tile.couplings.size(); ++a) {
      const Vector before = load(tile.start + (a + 1) * nodes + i);
      const Vector after = load(tile.end + (a + 1) * nodes + i);
      gain = hn::MulAdd(all(tile.couplings[a]) * (after - before), after + before, gain);
    }
    const Vector start = load(tile.start + i);
    const Vector r = hn::Sqrt(hn::Max(hn::MulAdd(start, start, gain), all(0)));
    store(r, tile.end + i);
    deviation = hn::Max(deviation, hn::Abs(r - all(half_width)));
  }
  return largest_lane(deviation);
}

/// The unknowns are what the slopes, q and r have beyond their linear values.
class Correction {
 public:
  HWY_INLINE Correction(const Tile& tile, const Weakness& weakness)
      : tile_(tile), rule_(weakness.rule), half_width_(static_cast<float>(weakness.half_width)) {
    for (std::size_t i = 0; i < nodes; ++i)
      r_start_[i] = static_cast<float>(tile.start[i] - weakness.half_width);
    for (std::size_t a = 0; a < tile.couplings.size(); ++a) {
      StagesOf<float> right;
      std::copy_n(tile.right[a].begin(), stages, right.begin());
      find_linear_slopes(tile, a, linear_slope_[a]);
      recover_q(rule_.space, right, linear_slope_[a], linear_q_[a]);
      everywhere([&](std::size_t i, std::size_t lane) HWY_ATTR {
        store(each(0.0F), &slope_[a][i][lane]);
        store(each(0.0F), &q_[a][i][lane]);
      });
    }
  }

  [[nodiscard]] HWY_INLINE double feedback() const { return feedback_of(tile_, linear_q_.data()); }

  HWY_INLINE void move_q() {
    for (std::size_t a = 0; a < tile_.couplings.size(); ++a)
      recover_q(rule_.space, zeros, slope_[a], q_[a]);
  }

  HWY_INLINE void move_r() {
    Row rate;
    for (std::size_t a = 0; a < tile_.couplings.size(); ++a) {
      const auto coupling = each(static_cast<float>(tile_.couplings[a]));
      everywhere([&](std::size_t i, std::size_t lane) HWY_ATTR {
        const auto q = load(&linear_q_[a][i][lane]) + load(&q_[a][i][lane]);
        const auto slope = load(&linear_slope_[a][i][lane]) + load(&slope_[a][i][lane]);
        store(hn::MulAdd(coupling * q, slope, a == 0 ? each(0.0F) : load(&rate[i][lane])),
              &rate[i][lane]);
      });
    }
    integrate_in_time(rule_.time, r_start_.data(), rate,
                      [&](std::size_t i, std::size_t lane, VectorOf<float> r)
                          HWY_ATTR { store(r, &r_[i][lane]); });
  }

  HWY_INLINE double move_slopes() {
    static constexpr std::array<float, nodes> start{};
    auto change = each(0.0F);
    for (std::size_t a = 0; a < tile_.couplings.size(); ++a) {
      everywhere([&](std::size_t i, std::size_t lane) HWY_ATTR {
        const auto q = load(&q_[a][i][lane]);
        store(
            hn::MulAdd(load(&r_[i][lane]), load(&linear_q_[a][i][lane]) + q, each(half_width_) * q),
            &slope_rate_[a][i][lane]);
      });
      change = hn::Max(change, move_in_time(rule_.time, start.data(), slope_rate_[a], slope_[a]));
    }
    return largest_lane(change);
  }

  HWY_INLINE void add_to_results() const {
    for (std::size_t a = 0; a < tile_.couplings.size(); ++a) {
      StagesOf<float> rise;
      StagesOf<float> rate_gain;
      for (std::size_t lane = 0; lane < stages; lane += lanes_of<float>) {
        store(mean_of(rule_.space, slope_[a], lane), &rise[lane]);
        store(mean_of(rule_.space, slope_rate_[a], lane), &rate_gain[lane]);
      }
      for (std::size_t j = 0; j < stages; ++j) tile_.left[a][j] -= 2 * rise[j];
      for (std::size_t j = 0; j < stages; ++j) tile_.rate_gain[a][j] += 2 * rate_gain[j];
      UNROLLED for (std::size_t i = 0; i < nodes; ++i) {
        tile_.end[(a + 1) * nodes + i] += gain_of(rule_.time, slope_rate_[a][i]);
      }
    }
  }

 private:
  using Row = Values<float, nodes>;
  static constexpr StagesOf<float> zeros{};

  static HWY_INLINE void everywhere(const auto& work) {
    for (std::size_t lane = 0; lane < stages; lane += lanes_of<float>) {
      UNROLLED for (std::size_t i = 0; i < nodes; ++i) work(i, lane);
    }
  }

  const Tile& tile_;
  const TileRule<float>& rule_;
  float half_width_;
  std::array<float, nodes> r_start_;
  Row r_;
  std::array<Row, most_slopes> linear_slope_, linear_q_, slope_, q_, slope_rate_;
};

HWY_NOINLINE Iterations correct(const Tile& tile, const Weakness& weakness, double size) {
  constexpr double noise = 1e-7;  // of single precision, as the iteration amplifies it
  Correction correction(tile, weakness);
  const Iterations iterations = iterate(correction, tile.tolerance + noise * size);
  correction.add_to_results();
  keep_k(tile, weakness.half_width);
  return iterations;
}

std::optional<Iterations> solve_tile_weakly(const Tile& tile, const Weakness& weakness) {
  for (std::size_t a = 0; a < tile.couplings.size(); ++a)
    cross_linearly(tile, a, weakness.half_width);
  const double deviation = std::max(keep_k(tile, weakness.half_width), weakness.deviation);
  if (deviation > weakness.slight) return std::nullopt;
  if (deviation <= weakness.negligible) return Iterations{0, true};
  const Iterations iterations = correct(tile, weakness, deviation * weakness.reach);
  return iterations.converged ? std::optional(iterations) : std::nullopt;
}

WeakKernels weak_table() { return {solve_tile_weakly, sum_series}; }

}  // namespace shortpulse::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace shortpulse::detail {

WeakKernels weak_kernels(std::string_view target) {
  return SHORTPULSE_BUILT_FOR(target, weak_table)();
}

}  // namespace shortpulse::detail

#endif
