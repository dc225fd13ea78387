// Any tile, by fixed-point iteration in double precision.
#include "pulse/collocation/kernels/tile.hpp"

#include "dg/kernels/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "pulse/collocation/kernels/tile.cpp"
#include <hwy/foreach_target.h>

#include "pulse/collocation/kernels/tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace shortpulse::detail::HWY_NAMESPACE {

static_assert(chosen_nodes == max_degree + 1);

template <std::size_t N>
class TileSolver {
 public:
  HWY_INLINE explicit TileSolver(const Tile& tile) : tile_(tile) {
    for (std::size_t a = 0; a < tile.couplings.size(); ++a) guess(a);
    move_q();
  }

  [[nodiscard]] HWY_INLINE double feedback() const { return feedback_of(tile_, q_.data()); }

  HWY_INLINE void move_q() {
    for (std::size_t a = 0; a < tile_.couplings.size(); ++a)
      recover_q(tile_.rule.space, tile_.right[a], slope_[a], q_[a]);
  }

  HWY_INLINE void move_r() {
    find_r_rate(tile_.couplings, q_.data(), slope_.data(), r_rate_);
    integrate_in_time(tile_.rule.time, tile_.start, r_rate_,
                      [&](std::size_t i, std::size_t lane, Vector r)
                          HWY_ATTR { store(r, &r_[i][lane]); });
  }

  /// Returns the largest change.
  HWY_INLINE double move_slopes() {
    Vector change = all(0);
    for (std::size_t a = 0; a < tile_.couplings.size(); ++a) {
      for (std::size_t lane = 0; lane < stages; lane += lanes) {
        UNROLLED for (std::size_t i = 0; i < N; ++i) {
          store(load(&r_[i][lane]) * load(&q_[a][i][lane]), &slope_rate_[a][i][lane]);
        }
      }
      change = hn::Max(change, move_in_time(tile_.rule.time, tile_.start + (a + 1) * N,
                                            slope_rate_[a], slope_[a]));
    }
    return largest_lane(change);
  }

  /// Writes the results, and returns the least r.
  HWY_INLINE double hand_on() {
    find_r_rate(tile_.couplings, q_.data(), slope_.data(), r_rate_);
    finish(0, r_rate_);
    for (std::size_t a = 0; a < tile_.couplings.size(); ++a) {
      finish(a + 1, slope_rate_[a]);
      for (std::size_t lane = 0; lane < stages; lane += lanes) {
        const Vector rise = all(2) * mean_of(tile_.rule.space, slope_[a], lane);
        store(load(&tile_.right[a][lane]) - rise, &tile_.left[a][lane]);
        store(all(2) * mean_of(tile_.rule.space, slope_rate_[a], lane), &tile_.rate_gain[a][lane]);
      }
    }
    Vector least = all(HUGE_VAL);
    for (std::size_t lane = 0; lane < stages; lane += lanes) {
      UNROLLED for (std::size_t i = 0; i < N; ++i) {
        least = hn::Min(least, load(&r_[i][lane]));
        store(load(&r_[i][lane]), &tile_.r[i][lane]);
      }
    }
    return hn::GetLane(hn::MinOfLanes(Tag(), least));
  }

 private:
  HWY_INLINE void guess(std::size_t a) {
    if constexpr (N == chosen_nodes) {
      if (tile_.linear != nullptr) {
        Values<float, N> linear;
        find_linear_slopes(tile_, a, linear);
        for (std::size_t i = 0; i < N; ++i)
          std::copy_n(linear[i].begin(), stages, slope_[a][i].begin());
        return;
      }
    }
    for (std::size_t lane = 0; lane < stages; lane += lanes) {
      UNROLLED for (std::size_t i = 0; i < N; ++i)
          store(all(tile_.start[(a + 1) * N + i]), &slope_[a][i][lane]);
    }
  }

  HWY_INLINE void finish(std::size_t unknown, const Values<double, N>& rate) const {
    UNROLLED for (std::size_t i = 0; i < N; ++i) {
      tile_.end[unknown * N + i] = tile_.start[unknown * N + i] + gain_of(tile_.rule.time, rate[i]);
    }
  }

  const Tile& tile_;
  Values<double, N> r_, r_rate_;
  std::array<Values<double, N>, most_slopes> q_, slope_, slope_rate_;
};

template <std::size_t N>
Iterations solve_tile(const Tile& tile) {
  TileSolver<N> solver(tile);
  Iterations iterations = iterate(solver, tile.tolerance);
  iterations.least_r = solver.hand_on();
  return iterations;
}

/// The widest vector that fits a row of N.
template <std::size_t N>
using RowTag = hn::CappedTag<double, std::min<std::size_t>(std::bit_floor(N), 4)>;

template <std::size_t N>
Survey survey_tile(const double* start, const Stages* right, std::size_t slopes) {
  constexpr RowTag<N> tag;
  constexpr std::size_t width = hn::MaxLanes(tag);
  auto least = hn::LoadU(tag, start);
  auto most = least;
  auto slope = hn::Zero(tag);
  Vector edge = all(0);
  UNROLLED for (std::size_t k = 1; k * width < N; ++k) {
    const auto r = hn::LoadU(tag, start + offset_of<N, width>(k));
    least = hn::Min(least, r);
    most = hn::Max(most, r);
  }
  for (std::size_t a = 0; a < slopes; ++a) {
    UNROLLED for (std::size_t k = 0; k * width < N; ++k) {
      slope = hn::Max(slope, hn::Abs(hn::LoadU(tag, start + (a + 1) * N + offset_of<N, width>(k))));
    }
    for (std::size_t lane = 0; lane < stages; lane += lanes)
      edge = hn::Max(edge, hn::Abs(load(&right[a][lane])));
  }
  return {hn::GetLane(hn::MinOfLanes(tag, least)), largest_lane(most), largest_lane(slope),
          largest_lane(edge)};
}

template <std::size_t N>
double tail_of_tile(const TailRows& rows, const double* values, std::size_t unknowns) {
  constexpr RowTag<N> tag;
  constexpr std::size_t width = hn::MaxLanes(tag);
  double sum = 0;
  for (; unknowns > 0; --unknowns, values += N) {
    for (const auto& row : rows) {
      auto products = hn::Zero(tag);
      double rest = 0;
      UNROLLED for (std::size_t i = 0; i + width <= N; i += width) {
        products = hn::MulAdd(hn::LoadU(tag, &row[i]), hn::LoadU(tag, values + i), products);
      }
      for (std::size_t i = N - N % width; i < N; ++i) rest += row[i] * values[i];
      sum += std::abs(hn::GetLane(hn::SumOfLanes(tag, products)) + rest);
    }
  }
  return sum;
}

template <std::size_t N = 1>
TileKernels kernels_of_size(std::size_t nodes) {
  if constexpr (N <= max_degree) {
    if (nodes > N) return kernels_of_size<N + 1>(nodes);
  }
  return {solve_tile<N>, survey_tile<N>, tail_of_tile<N>};
}

TileKernels tile_table(std::size_t nodes) { return kernels_of_size(nodes); }

}  // namespace shortpulse::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace shortpulse::detail {

TileKernels tile_kernels(std::string_view target, std::size_t nodes) {
  return SHORTPULSE_BUILT_FOR(target, tile_table)(nodes);
}

}  // namespace shortpulse::detail

#endif
