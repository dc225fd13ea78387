// Arithmetic on as many neighbouring cells as a vector has lanes. Highway compiles this header once
// for each instruction set, hence the guard that toggles.
#if defined(SHORTPULSE_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHORTPULSE_LANES_INL
#undef SHORTPULSE_LANES_INL
#else
#define SHORTPULSE_LANES_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <bit>
#include <numbers>

#include "dg/kernels/kernels.hpp"

// Full unrolling keeps the modes in registers and turns the tables into constants. Without vectors
// it would only lengthen the build, and with sanitisers by many minutes.
#undef UNROLLED
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128 || HWY_IS_ASAN || HWY_IS_TSAN || \
    defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif

HWY_BEFORE_NAMESPACE();
namespace shortpulse::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, block>;
using Vector = hn::Vec<Tag>;
inline constexpr std::size_t lanes = hn::MaxLanes(Tag());

template <std::size_t Count>
using Modes = std::array<Vector, Count>;

HWY_INLINE Vector all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vector load(const double* from) { return hn::LoadU(Tag(), from); }
HWY_INLINE void store(Vector value, double* to) { hn::StoreU(value, Tag(), to); }
HWY_INLINE double sum_of(Vector value) { return hn::GetLane(hn::SumOfLanes(Tag(), value)); }

template <std::size_t Count>
HWY_INLINE Modes<Count> load_modes(const double* first) {
  Modes<Count> modes;
  UNROLLED for (std::size_t i = 0; i < Count; ++i) modes[i] = load(first + i * block);
  return modes;
}

template <std::size_t Count>
HWY_INLINE void store_modes(const Modes<Count>& modes, double* first) {
  UNROLLED for (std::size_t i = 0; i < Count; ++i) store(modes[i], first + i * block);
}

template <std::size_t Count>
HWY_INLINE Modes<Count> scaled(Vector factor, Modes<Count> modes) {
  UNROLLED for (std::size_t i = 0; i < Count; ++i) modes[i] = factor * modes[i];
  return modes;
}

template <std::size_t Count>
HWY_INLINE Modes<Count> zero_modes() {
  Modes<Count> modes;
  UNROLLED for (std::size_t i = 0; i < Count; ++i) modes[i] = all(0);
  return modes;
}

inline constexpr std::size_t levels = std::bit_width(lanes) - 1;

/// The shuffles of a running sum within one vector, which takes log2(lanes) of them.
template <int Direction>
class Lanes {
 public:
  /// Each lane gets the one 2^level earlier, or zero if there is none.
  static HWY_INLINE Vector earlier(Vector value, std::size_t level) {
    return hn::IfThenElseZero(load(ranks.data()) >= all(1U << level), shuffle(value, level));
  }
  static HWY_INLINE Vector final(Vector value) { return shuffle(value, levels); }
  static HWY_INLINE Vector only_first(double value) {
    return hn::IfThenElseZero(load(ranks.data()) == all(0), all(value));
  }

 private:
  static constexpr int top = static_cast<int>(lanes) - 1;
  static constexpr std::array<double, lanes> ranks = [] {
    std::array<double, lanes> table{};
    for (int lane = 0; lane <= top; ++lane) table[lane] = Direction > 0 ? lane : top - lane;
    return table;
  }();
  static constexpr auto sources = [] {
    std::array<std::array<std::int64_t, lanes>, levels + 1> table{};
    for (int lane = 0; lane <= top; ++lane) {
      for (std::size_t level = 0; level < levels; ++level) {
        table[level][lane] = std::clamp(lane - Direction * (1 << level), 0, top);
      }
      table[levels][lane] = Direction > 0 ? top : 0;
    }
    return table;
  }();

  static HWY_INLINE Vector shuffle(Vector value, std::size_t row) {
    return hn::TableLookupLanes(value, hn::SetTableIndices(Tag(), sources[row].data()));
  }
};

/// s[j] = s[j + 1] + term[j], a vector at a time, from right to left.
class RunningSum {
 public:
  HWY_INLINE explicit RunningSum(double before) : carry_(all(before)) {}

  HWY_INLINE Vector operator()(Vector local) {
    UNROLLED for (std::size_t level = 0; level < levels; ++level) {
      local += Lanes<-1>::earlier(local, level);
    }
    const Vector sums = carry_ + local;
    // Taken from `local`, the shuffle stays off the chain from one vector to the next.
    carry_ += Lanes<-1>::final(local);
    return sums;
  }

  [[nodiscard]] HWY_INLINE double last() const { return hn::GetLane(carry_); }

 private:
  Vector carry_;
};

/// s[j] = ratio * s[j - 1] + term[j], from left to right.
class Recurrence {
 public:
  HWY_INLINE Recurrence(double ratio, double before) : carry_(all(before)) {
    powers_[0] = all(ratio);
    UNROLLED for (std::size_t i = 0; i < levels; ++i) powers_[i + 1] = powers_[i] * powers_[i];
    carry_factors_ = within_vector(Lanes<1>::only_first(ratio));
  }

  HWY_INLINE Vector operator()(Vector terms) {
    const Vector local = within_vector(terms);
    const Vector sums = hn::MulAdd(carry_factors_, carry_, local);
    carry_ = hn::MulAdd(powers_[levels], carry_, Lanes<1>::final(local));
    return sums;
  }

 private:
  [[nodiscard]] HWY_INLINE Vector within_vector(Vector sums) const {
    UNROLLED for (std::size_t level = 0; level < levels; ++level) {
      sums = hn::MulAdd(powers_[level], Lanes<1>::earlier(sums, level), sums);
    }
    return sums;
  }

  Modes<levels + 1> powers_;
  Vector carry_factors_, carry_;
};

/// Recovers q in each vector of cells in turn, from right to left.
template <std::size_t K>
class Recoverer {
 public:
  HWY_INLINE explicit Recoverer(const Recovery& recovery)
      : half_rise_(-recovery.right_value / 2),
        jumps_(recovery.jumps),
        share_(all(recovery.projected ? 0 : 1.0 / (2 * K + 1))) {}

  HWY_INLINE Modes<K + 2> operator()(const Modes<K + 1>& slope, std::size_t cell, bool continuous) {
    Modes<K + 2> q;
    q[0] = hn::NegMulAdd(all(2), half_rise_(slope[0]), slope[0]);
    UNROLLED for (std::size_t i = 1; i <= K + 1; ++i) q[i] = all(rise[i]) * slope[i - 1];
    UNROLLED for (std::size_t i = 1; i <= K; ++i) {
      q[i - 1] = hn::NegMulAdd(all(rise[i]), slope[i], q[i - 1]);
    }
    if (!continuous) {
      q[K] = jumps_ == nullptr ? hn::NegMulAdd(share_, slope[K], q[K])
                               : hn::MulAdd(share_, load(jumps_ + cell) + slope[K], q[K]);
      q[K + 1] = all(0);
    }
    return q;
  }

  [[nodiscard]] HWY_INLINE double left_value() const { return -2 * half_rise_.last(); }

 private:
  RunningSum half_rise_;
  const double* jumps_;
  Vector share_;  // of U's top mode that goes into mode K
};

/// The mean of phi_i phi_j q, for i >= j, where q has degree Degree.
template <std::size_t Degree, std::size_t Count>
HWY_INLINE Vector product_entry(const Modes<Count>& q, std::size_t i, std::size_t j) {
  Vector entry = all(triple_product[i][j][i - j]) * q[i - j];
  UNROLLED for (std::size_t step = 1; step <= Degree / 2; ++step) {
    const std::size_t l = i - j + 2 * step;
    if (step <= j && l <= Degree) entry = hn::MulAdd(all(triple_product[i][j][l]), q[l], entry);
  }
  return entry;
}

/// P(f(q)) by quadrature. The nodes come in mirrored pairs, which share their products. Three short
/// loops let the processor overlap more nodes than one long one would.
template <std::size_t Count, Vector (*Function)(Vector), std::size_t Given, std::size_t Points>
HWY_INLINE Modes<Count> project(const Modes<Given>& q, std::span<const Node, Points> rule) {
  const std::size_t last = rule.size() - 1;
  Modes<std::min<std::size_t>(Points, max_quadrature)> values;
  for (std::size_t n = rule.size() / 2; n <= last; ++n) {
    Modes<2> parts{q[0], all(0)};  // even and odd
    if constexpr (Given > 1) parts[1] = all(rule[n].basis[1]) * q[1];
    UNROLLED for (std::size_t i = 2; i < Given; ++i) {
      parts[i % 2] = hn::MulAdd(all(rule[n].basis[i]), q[i], parts[i % 2]);
    }
    values[last - n] = parts[0] - parts[1];
    values[n] = parts[0] + parts[1];
  }
  for (std::size_t n = 0; n <= last; ++n) values[n] = Function(values[n]);
  auto modes = zero_modes<Count>();
  for (std::size_t n = rule.size() / 2; n <= last; ++n) {
    const Vector mirrored = 2 * n == last ? all(0) : values[last - n];
    const Modes<2> parts{values[n] + mirrored, values[n] - mirrored};
    UNROLLED for (std::size_t i = 0; i < Count; ++i) {
      modes[i] = hn::MulAdd(all(rule[n].weighted[i]), parts[i % 2], modes[i]);
    }
  }
  return modes;
}

struct Traces {
  Vector left, right;
};

template <std::size_t Count>
HWY_INLINE Traces traces(const Modes<Count>& modes) {
  Modes<2> by_parity{modes[0], all(0)};
  UNROLLED for (std::size_t i = 1; i < Count; ++i) {
    by_parity[i % 2] = hn::MulAdd(all(end_value[i]), modes[i], by_parity[i % 2]);
  }
  return {by_parity[0] - by_parity[1], by_parity[0] + by_parity[1]};
}

/// (<flux, phi_i> - (f, phi_i')) / 2 in the first `live` cells, and zero in the padding.
template <std::size_t Count>
HWY_INLINE Modes<Count> dg_derivative(const Modes<Count>& f, Traces flux, std::size_t live) {
  const auto present = hn::FirstN(Tag(), std::min(live, lanes));
  Modes<2> rest{all(0.5) * (flux.right - flux.left), all(0.5) * (flux.right + flux.left)};
  Modes<Count> slope;
  UNROLLED for (std::size_t i = 0; i < Count; ++i) {
    slope[i] = hn::IfThenElseZero(present, all(end_value[i]) * rest[i % 2]);
    rest[(i + 1) % 2] = hn::NegMulAdd(all(end_value[i]), f[i], rest[(i + 1) % 2]);
  }
  return slope;
}

/// Within 5e-16 for angles up to 1e6. It spends nothing on the relative error near the zeros, which
/// a library's sine must keep small.
HWY_INLINE Vector sine_of(Vector angle) {
  // (sin x - x) / x^3 as a polynomial in x^2, through Chebyshev's points for |x| < pi/2.
  constexpr std::array terms{-0.16666666666666666,    0.008333333333333316,
                             -0.00019841269841254955, 2.755731921915843e-06,
                             -2.5052107616384595e-08, 1.6058977272815506e-10,
                             -7.643969031052769e-13,  2.731428986122616e-15};
  // NOLINTNEXTLINE(modernize-use-std-numbers): cut short, so that its multiples are exact.
  constexpr double pi_high = 0x1.921fb544p1;
  constexpr double pi_low = 0x1.0b4611a626331p-33;
  const Vector rounder = all(0x1.8p52);  // adding it leaves the nearest integer in the last bits
  const Vector rounded = hn::MulAdd(angle, all(std::numbers::inv_pi), rounder);
  const Vector turns = rounded - rounder;
  const Vector rest = hn::NegMulAdd(turns, all(pi_low), hn::NegMulAdd(turns, all(pi_high), angle));
  const Vector square = rest * rest;
  const Vector fourth = square * square;
  Modes<2> series{all(terms[6]), all(terms[7])};  // two short chains, by parity
  UNROLLED for (std::size_t i = 6; i-- > 0;) {
    series[i % 2] = hn::MulAdd(series[i % 2], fourth, all(terms[i]));
  }
  const Vector sine = hn::MulAdd(hn::MulAdd(series[1], square, series[0]), square * rest, rest);
  const auto sign = hn::ShiftLeft<63>(hn::BitCast(hn::RebindToUnsigned<Tag>(), rounded));
  return hn::Xor(sine, hn::BitCast(Tag(), sign));
}

}  // namespace shortpulse::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
