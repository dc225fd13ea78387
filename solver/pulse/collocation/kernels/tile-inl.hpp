// The parts of a sweep over a tile, in either precision. Highway compiles this header once for each
// instruction set, hence the guard that toggles.
#if defined(SHORTPULSE_TILE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHORTPULSE_TILE_INL
#undef SHORTPULSE_TILE_INL
#else
#define SHORTPULSE_TILE_INL
#endif

#include <cmath>

#include "dg/kernels/lanes-inl.hpp"
#include "pulse/collocation/kernels/tile.hpp"

HWY_BEFORE_NAMESPACE();
namespace shortpulse::detail::HWY_NAMESPACE {

inline constexpr std::size_t most_slopes = 8;

template <class Real>
using TagOf = hn::CappedTag<Real, stages>;
template <class Real>
using VectorOf = hn::Vec<TagOf<Real>>;
template <class Real>
inline constexpr std::size_t lanes_of = hn::MaxLanes(TagOf<Real>());
static_assert(lanes_of<double> == lanes);

template <class Real, std::size_t N>
using Values = std::array<StagesOf<Real>, N>;

template <class Real>
HWY_INLINE VectorOf<Real> each(Real value) {
  return hn::Set(TagOf<Real>(), value);
}
HWY_INLINE VectorOf<float> load(const float* from) { return hn::LoadU(TagOf<float>(), from); }
HWY_INLINE void store(VectorOf<float> value, float* to) { hn::StoreU(value, TagOf<float>(), to); }
HWY_INLINE auto largest_lane(auto value) {
  return hn::GetLane(hn::MaxOfLanes(hn::DFromV<decltype(value)>(), value));
}

/// Where vector number `k` of a row of N starts. The last may overlap the one before.
template <std::size_t N, std::size_t Lanes = lanes>
constexpr std::size_t offset_of(std::size_t k) {
  return std::min(k * Lanes, N - Lanes);
}

/// The mean of `f` over the cell, in some lanes.
template <class Real, std::size_t N>
HWY_INLINE VectorOf<Real> mean_of(const SpaceRule<Real>& rule, const Values<Real, N>& f,
                                  std::size_t lane) {
  auto mean = each<Real>(0);
  UNROLLED for (std::size_t j = 0; j < (N + 1) / 2; ++j) {
    mean = hn::MulAdd(each(rule.mean[j]), load(&f[j][lane]) + load(&f[N - 1 - j][lane]), mean);
  }
  return mean;
}

/// q = right - the integral of the slope up to the right edge.
template <class Real, std::size_t N>
HWY_INLINE void recover_q(const SpaceRule<Real>& rule, const StagesOf<Real>& right,
                          const Values<Real, N>& slope, Values<Real, N>& q) {
  constexpr std::size_t pairs = (N + 1) / 2;
  for (std::size_t lane = 0; lane < stages; lane += lanes_of<Real>) {
    HWY_FENCE;  // or the rule's broadcasts are hoisted, and spilt
    std::array<VectorOf<Real>, pairs> sums;
    std::array<VectorOf<Real>, pairs> differences;
    UNROLLED for (std::size_t j = 0; j < pairs; ++j) {
      sums[j] = load(&slope[j][lane]) + load(&slope[N - 1 - j][lane]);
      differences[j] = load(&slope[j][lane]) - load(&slope[N - 1 - j][lane]);
    }
    const auto middle = load(&right[lane]) - mean_of(rule, slope, lane);
    UNROLLED for (std::size_t i = 0; i < N / 2; ++i) {
      auto odd = each(rule.sum[i][0]) * sums[0];
      auto even = each(rule.difference[i][0]) * differences[0];
      UNROLLED for (std::size_t j = 1; j < pairs; ++j) {
        odd = hn::MulAdd(each(rule.sum[i][j]), sums[j], odd);
        if (j < N / 2) even = hn::MulAdd(each(rule.difference[i][j]), differences[j], even);
      }
      even += middle;
      store(even + odd, &q[i][lane]);
      store(even - odd, &q[N - 1 - i][lane]);
    }
    if constexpr (N % 2 == 1) {  // the middle node has no odd part
      auto even = middle;
      UNROLLED for (std::size_t j = 0; j < N / 2; ++j) {
        even = hn::MulAdd(each(rule.difference[N / 2][j]), differences[j], even);
      }
      store(even, &q[N / 2][lane]);
    }
  }
}

/// Calls take(node, lane, start + the integral of `rate` up to each stage).
template <class Real, std::size_t N, class Take>
HWY_INLINE void integrate_in_time(const TimeRule<Real>& rule, const Real* start,
                                  const Values<Real, N>& rate, const Take& take) {
  HWY_FENCE;  // a broadcast from memory is cheaper than the shuffles that the compiler would choose
  // As many nodes at once as the registers hold, so that each broadcast serves all the stages.
  constexpr std::size_t width = lanes_of<Real>;
  constexpr std::size_t parts = stages / width;
  constexpr std::size_t group = parts == 1 ? N : std::max<std::size_t>(10 / parts, 1);
  UNROLLED for (std::size_t first = 0; first < N; first += group) {
    const std::size_t count = std::min(group, N - first) * parts;
    std::array<VectorOf<Real>, group * parts> values;
    UNROLLED for (std::size_t k = 0; k < count; ++k) values[k] = each(start[first + k / parts]);
    UNROLLED for (std::size_t j = 0; j < stages; ++j) {
      UNROLLED for (std::size_t k = 0; k < count; ++k) {
        values[k] = hn::MulAdd(load(&rule.a[j][k % parts * width]),
                               each(rate[first + k / parts][j]), values[k]);
      }
    }
    UNROLLED for (std::size_t k = 0; k < count; ++k)
        take(first + k / parts, k % parts * width, values[k]);
    HWY_FENCE;
  }
}

/// The same into `values`. Returns the largest change in them, in each lane.
template <class Real, std::size_t N>
HWY_INLINE VectorOf<Real> move_in_time(const TimeRule<Real>& rule, const Real* start,
                                       const Values<Real, N>& rate, Values<Real, N>& values) {
  std::array changes{each<Real>(0), each<Real>(0)};
  integrate_in_time(rule, start, rate,
                    [&](std::size_t i, std::size_t lane, VectorOf<Real> value) HWY_ATTR {
                      const auto moved = hn::Abs(value - load(&values[i][lane]));
                      changes[i % 2] = hn::Max(changes[i % 2], moved);
                      store(value, &values[i][lane]);
                    });
  return hn::Max(changes[0], changes[1]);
}

/// The integral of `rate` over the whole step.
template <class Real>
HWY_INLINE Real gain_of(const TimeRule<Real>& rule, const StagesOf<Real>& rate) {
  auto gain = load(rule.b.data()) * load(rate.data());
  for (std::size_t lane = lanes_of<Real>; lane < stages; lane += lanes_of<Real>)
    gain = hn::MulAdd(load(&rule.b[lane]), load(&rate[lane]), gain);
  return hn::GetLane(hn::SumOfLanes(TagOf<Real>(), gain));
}

/// r_s, which is the sum of coupling * q * omega.
template <class Real, std::size_t N>
HWY_INLINE void find_r_rate(std::span<const double> couplings, const Values<Real, N>* q,
                            const Values<Real, N>* slope, Values<Real, N>& rate) {
  for (std::size_t lane = 0; lane < stages; lane += lanes_of<Real>) {
    std::array<VectorOf<Real>, N> rates;
    UNROLLED for (std::size_t i = 0; i < N; ++i) rates[i] = each<Real>(0);
    for (std::size_t a = 0; a < couplings.size(); ++a) {
      const auto coupling = each(static_cast<Real>(couplings[a]));
      UNROLLED for (std::size_t i = 0; i < N; ++i) {
        rates[i] = hn::MulAdd(coupling * load(&q[a][i][lane]), load(&slope[a][i][lane]), rates[i]);
      }
    }
    UNROLLED for (std::size_t i = 0; i < N; ++i) store(rates[i], &rate[i][lane]);
  }
}

/// How much of a change in the slopes comes back to them through r.
template <class Real, std::size_t N>
HWY_INLINE double feedback_of(const Tile& tile, const Values<Real, N>* q) {
  double gain = 0;
  for (std::size_t a = 0; a < tile.couplings.size(); ++a) {
    auto most = each<Real>(0);
    for (std::size_t lane = 0; lane < stages; lane += lanes_of<Real>) {
      UNROLLED for (std::size_t i = 0; i < N; i += 2) most =
          hn::Max(most, hn::Abs(load(&q[a][i][lane])));
    }
    const double turn = tile.step * largest_lane(most);
    gain += std::abs(tile.couplings[a]) * turn * turn;
  }
  return gain;
}

/// The slopes of component `a` that the linear tile would have.
HWY_INLINE void find_linear_slopes(const Tile& tile, std::size_t a,
                                   Values<float, chosen_nodes>& slopes) {
  constexpr std::size_t nodes = chosen_nodes;
  std::array<float, nodes + stages> given;
  std::copy_n(tile.start + (a + 1) * nodes, nodes, given.begin());
  std::copy_n(tile.right[a].begin(), stages, given.begin() + nodes);
  for (std::size_t lane = 0; lane < stages; lane += lanes_of<float>) {
    std::array<VectorOf<float>, nodes> sums;
    UNROLLED for (std::size_t i = 0; i < nodes; ++i) sums[i] = each(0.0F);
    for (std::size_t column = 0; column < given.size(); ++column) {
      HWY_FENCE;
      UNROLLED for (std::size_t i = 0; i < nodes; ++i) {
        sums[i] =
            hn::MulAdd(load(&tile.linear->inside[column][i][lane]), each(given[column]), sums[i]);
      }
    }
    UNROLLED for (std::size_t i = 0; i < nodes; ++i) store(sums[i], &slopes[i][lane]);
  }
}

/// Sweeps until the slopes settle, from a first guess of them and of q. r is moved only when its
/// lag would hold them back, which in a weak wave is seldom.
template <class Solver>
HWY_INLINE Iterations iterate(Solver& solver, double tolerance) {
  constexpr int most_iterations = 48;
  const double gain = solver.feedback();
  double lag = 0;
  for (int count = 1;; ++count) {
    if (lag == 0) solver.move_r();
    const double change = solver.move_slopes();
    lag += change;
    const double held_back = gain * lag / 4;
    const bool converged = std::max(change, std::min(held_back, lag / 4)) <= tolerance;
    if (converged || count == most_iterations) return {count, converged};
    solver.move_q();
    if (held_back > change / 4) lag = 0;
  }
}

}  // namespace shortpulse::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
