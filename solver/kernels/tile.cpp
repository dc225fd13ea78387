#include "kernels/tile.hpp"

#include <cmath>

#include "kernels/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/tile.cpp"
#include <hwy/foreach_target.h>

#include "kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace shortpulse::detail::HWY_NAMESPACE {

static_assert(stages % lanes == 0);

constexpr int most_iterations = 48;
constexpr std::size_t most_slopes = 8;

template <std::size_t N>
using Values = std::array<Stages, N>;

/// The mean of `f` over the cell, in some lanes.
template <std::size_t N>
HWY_INLINE Vector mean_of(const SpaceRule& rule, const Stages* f, std::size_t lane) {
  Vector mean = all(0);
  UNROLLED for (std::size_t j = 0; j < (N + 1) / 2; ++j) {
    mean = hn::MulAdd(all(rule.mean[j]), load(&f[j][lane]) + load(&f[N - 1 - j][lane]), mean);
  }
  return mean;
}

/// q = right - the integral of the slope up to the right edge.
template <std::size_t N>
HWY_INLINE void recover_q(const SpaceRule& rule, const Stages& right, const Values<N>& slope,
                          Values<N>& q) {
  constexpr std::size_t pairs = (N + 1) / 2;
  for (std::size_t lane = 0; lane < stages; lane += lanes) {
    HWY_FENCE;  // or the rule's broadcasts are hoisted, and spilt
    Modes<pairs> sums;
    Modes<pairs> differences;
    UNROLLED for (std::size_t j = 0; j < pairs; ++j) {
      sums[j] = load(&slope[j][lane]) + load(&slope[N - 1 - j][lane]);
      differences[j] = load(&slope[j][lane]) - load(&slope[N - 1 - j][lane]);
    }
    const Vector middle = load(&right[lane]) - mean_of<N>(rule, slope.data(), lane);
    UNROLLED for (std::size_t i = 0; i < pairs; ++i) {
      Vector odd = all(rule.sum[i][0]) * sums[0];
      Vector even = all(rule.difference[i][0]) * differences[0];
      UNROLLED for (std::size_t j = 1; j < pairs; ++j) {
        odd = hn::MulAdd(all(rule.sum[i][j]), sums[j], odd);
        even = hn::MulAdd(all(rule.difference[i][j]), differences[j], even);
      }
      even += middle;
      store(even + odd, &q[i][lane]);
      store(even - odd, &q[N - 1 - i][lane]);
    }
  }
}

/// Calls take(node, lane, start + the integral of `rate` up to each stage).
template <std::size_t N, class Take>
HWY_INLINE void integrate_in_time(const TimeRule& rule, const double* start, const Values<N>& rate,
                                  const Take& take) {
  HWY_FENCE;  // a broadcast from memory is cheaper than the shuffles that the compiler would choose
  // As many nodes at once as the registers hold, so that each broadcast serves all the stages.
  constexpr std::size_t parts = stages / lanes;
  constexpr std::size_t group = parts == 1 ? N : std::max<std::size_t>(10 / parts, 1);
  UNROLLED for (std::size_t first = 0; first < N; first += group) {
    const std::size_t count = std::min(group, N - first) * parts;
    Modes<group * parts> values;
    UNROLLED for (std::size_t k = 0; k < count; ++k) values[k] = all(start[first + k / parts]);
    UNROLLED for (std::size_t j = 0; j < stages; ++j) {
      UNROLLED for (std::size_t k = 0; k < count; ++k) {
        values[k] = hn::MulAdd(load(&rule.a[j][k % parts * lanes]), all(rate[first + k / parts][j]),
                               values[k]);
      }
    }
    UNROLLED for (std::size_t k = 0; k < count; ++k)
        take(first + k / parts, k % parts * lanes, values[k]);
    HWY_FENCE;
  }
}

template <std::size_t N>
HWY_INLINE void finish(const TimeRule& rule, const double* start, const Values<N>& rate,
                       double* end) {
  UNROLLED for (std::size_t i = 0; i < N; ++i) {
    Vector gain = all(0);
    for (std::size_t lane = 0; lane < stages; lane += lanes) {
      gain = hn::MulAdd(load(&rule.b[lane]), load(&rate[i][lane]), gain);
    }
    end[i] = start[i] + sum_of(gain);
  }
}

template <std::size_t N>
void sum_series(std::span<const LinearTerm> terms, double product, LinearTile& map) {
  for (std::size_t column = 0; column < N + stages; ++column) {
    const bool edge = column >= N;
    for (std::size_t lane = 0; lane < stages; lane += lanes) {
      auto sums = zero_modes<N>();
      double power = edge ? product : 1;
      for (const LinearTerm& term : terms) {
        const auto& in_space = edge ? term.of_edge : term.of_start[column];
        const Stages& in_time = edge ? term.edge_in_time[column - N] : term.start_in_time;
        const Vector factor = all(power) * load(&in_time[lane]);
        UNROLLED for (std::size_t i = 0; i < N; ++i) {
          sums[i] = hn::MulAdd(all(in_space[i]), factor, sums[i]);
        }
        power *= -product;
      }
      UNROLLED for (std::size_t i = 0; i < N; ++i) store(sums[i], &map[column][i][lane]);
    }
  }
}

template <std::size_t N>
class TileSolver {
 public:
  HWY_INLINE explicit TileSolver(const Tile& tile) : tile_(tile) {
    UNROLLED for (std::size_t i = 0; i < N; ++i) fill(tile.start[i], r_[i]);
    for (std::size_t a = 0; a < tile.couplings.size(); ++a) {
      if (tile.guess != nullptr) {
        guess(a);
      } else {
        UNROLLED for (std::size_t i = 0; i < N; ++i)
            fill(tile.start[(a + 1) * N + i], slope_[a][i]);
      }
    }
  }

  /// One fixed-point iteration with r held. Returns the largest change in a slope.
  HWY_INLINE double move_slopes() {
    Vector change = all(0);
    for (std::size_t a = 0; a < tile_.couplings.size(); ++a) {
      recover_q<N>(tile_.space, tile_.right[a], slope_[a], q_[a]);
      for (std::size_t lane = 0; lane < stages; lane += lanes) {
        UNROLLED for (std::size_t i = 0; i < N; ++i) {
          store(load(&r_[i][lane]) * load(&q_[a][i][lane]), &slope_rate_[a][i][lane]);
        }
      }
      Modes<4> changes = zero_modes<4>();
      integrate_in_time<N>(tile_.time, tile_.start + (a + 1) * N, slope_rate_[a],
                           [&](std::size_t i, std::size_t lane, Vector slope) HWY_ATTR {
                             const Vector moved = hn::Abs(slope - load(&slope_[a][i][lane]));
                             changes[i % 4] = hn::Max(changes[i % 4], moved);
                             store(slope, &slope_[a][i][lane]);
                           });
      change = hn::Max(change,
                       hn::Max(hn::Max(changes[0], changes[1]), hn::Max(changes[2], changes[3])));
    }
    return hn::GetLane(hn::MaxOfLanes(Tag(), change));
  }

  HWY_INLINE void move_r() {
    for (std::size_t lane = 0; lane < stages; lane += lanes) {
      auto rates = zero_modes<N>();
      for (std::size_t a = 0; a < tile_.couplings.size(); ++a) {
        const Vector coupling = all(tile_.couplings[a]);
        UNROLLED for (std::size_t i = 0; i < N; ++i) {
          rates[i] =
              hn::MulAdd(coupling * load(&q_[a][i][lane]), load(&slope_[a][i][lane]), rates[i]);
        }
      }
      UNROLLED for (std::size_t i = 0; i < N; ++i) store(rates[i], &r_rate_[i][lane]);
    }
    integrate_in_time<N>(tile_.time, tile_.start, r_rate_,
                         [&](std::size_t i, std::size_t lane, Vector r)
                             HWY_ATTR { store(r, &r_[i][lane]); });
  }

  /// How much of a change in the slopes comes back to them through r, and their own size.
  [[nodiscard]] HWY_INLINE std::pair<double, double> feedback() const {
    double gain = 0;
    double size = 0;
    for (std::size_t a = 0; a < tile_.couplings.size(); ++a) {
      const double turn = tile_.step * largest(q_[a]);
      gain += std::abs(tile_.couplings[a]) * turn * turn;
      size = std::max(size, largest(slope_[a]));
    }
    return {gain, size};
  }

  /// Writes the results, and returns the least r.
  HWY_INLINE double hand_on() const {
    finish<N>(tile_.time, tile_.start, r_rate_, tile_.end);
    for (std::size_t a = 0; a < tile_.couplings.size(); ++a) {
      finish<N>(tile_.time, tile_.start + (a + 1) * N, slope_rate_[a], tile_.end + (a + 1) * N);
      for (std::size_t lane = 0; lane < stages; lane += lanes) {
        const Vector rise = all(2) * mean_of<N>(tile_.space, slope_[a].data(), lane);
        store(load(&tile_.right[a][lane]) - rise, &tile_.left[a][lane]);
        store(all(2) * mean_of<N>(tile_.space, slope_rate_[a].data(), lane),
              &tile_.rate_gain[a][lane]);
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
  static HWY_INLINE void fill(double value, Stages& row) {
    for (std::size_t lane = 0; lane < stages; lane += lanes) store(all(value), &row[lane]);
  }

  static HWY_INLINE double largest(const Values<N>& values) {
    Vector most = all(0);
    for (std::size_t lane = 0; lane < stages; lane += lanes) {
      UNROLLED for (std::size_t i = 0; i < N; ++i) most =
          hn::Max(most, hn::Abs(load(&values[i][lane])));
    }
    return hn::GetLane(hn::MaxOfLanes(Tag(), most));
  }

  HWY_INLINE void guess(std::size_t a) {
    for (std::size_t lane = 0; lane < stages; lane += lanes) {
      auto sums = zero_modes<N>();
      for (std::size_t column = 0; column < N + stages; ++column) {
        const Vector given =
            all(column < N ? tile_.start[(a + 1) * N + column] : tile_.right[a][column - N]);
        UNROLLED for (std::size_t i = 0; i < N; ++i) {
          sums[i] = hn::MulAdd(load(&(*tile_.guess)[column][i][lane]), given, sums[i]);
        }
      }
      UNROLLED for (std::size_t i = 0; i < N; ++i) store(sums[i], &slope_[a][i][lane]);
    }
  }

  const Tile& tile_;
  Values<N> r_, r_rate_;
  std::array<Values<N>, most_slopes> q_, slope_, slope_rate_;
};

// r is moved only when its lag would hold the slopes back, which in a weak wave is seldom.
template <std::size_t N>
Iterations solve_tile(const Tile& tile) {
  TileSolver<N> solver(tile);
  double change = solver.move_slopes();
  auto [gain, lag] = solver.feedback();
  Iterations iterations{1};
  for (;; ++iterations.count) {
    const double held_back = gain * lag / 4;
    iterations.converged = std::max(change, std::min(held_back, lag / 4)) <= tile.tolerance;
    const bool last = iterations.converged || iterations.count == most_iterations;
    if (last || held_back > change / 2) {
      solver.move_r();
      lag = change;
    }
    if (last) break;
    change = solver.move_slopes();
    lag += change;
  }
  iterations.least_r = solver.hand_on();
  return iterations;
}

template <std::size_t N = 1>
TileKernels kernels_of_size(std::size_t nodes) {
  if constexpr (N <= max_degree) {
    if (nodes > N) return kernels_of_size<N + 1>(nodes);
  }
  return {solve_tile<N>, sum_series<N>};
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
