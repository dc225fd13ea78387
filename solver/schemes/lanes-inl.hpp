// Arithmetic on as many neighbouring cells as a vector has lanes. Highway compiles this header once
// for each instruction set, hence the guard that toggles.
#if defined(SHORTPULSE_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHORTPULSE_LANES_INL
#undef SHORTPULSE_LANES_INL
#else
#define SHORTPULSE_LANES_INL
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include <algorithm>
#include <bit>

#include "schemes/kernels.hpp"

// Full unrolling keeps the modes in registers and turns the tables into constants. Without vectors
// it would only lengthen the build.
#undef UNROLLED
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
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

/// The recurrence s[j] = ratio * s[j - Direction] + term[j], a vector at a time, in log2(lanes)
/// shuffles.
template <int Direction>
class RunningSum {
 public:
  HWY_INLINE RunningSum(double ratio, double before) : carry_(all(before)) {
    const Vector rank = load(ranks.data());
    double power = ratio;
    UNROLLED for (std::size_t level = 0; level < levels; ++level) {
      factors_[level] = hn::IfThenElseZero(rank >= all(1 << level), all(power));
      power *= power;
    }
    carry_decay_ = all(power);
    carry_factors_ = within_vector(hn::IfThenElseZero(rank == all(0), all(ratio)));
  }

  HWY_INLINE Vector operator()(Vector terms) {
    const Vector local = within_vector(terms);
    const Vector sums = hn::MulAdd(carry_factors_, carry_, local);
    // Taken from `local`, the shuffle stays off the chain from one vector to the next.
    carry_ = hn::MulAdd(carry_decay_, carry_, shuffle(local, levels));
    return sums;
  }

  [[nodiscard]] HWY_INLINE double last() const { return hn::GetLane(carry_); }

 private:
  static constexpr std::size_t levels = std::bit_width(lanes) - 1;
  static constexpr int top = static_cast<int>(lanes) - 1;

  static constexpr std::array<double, lanes> ranks = [] {
    std::array<double, lanes> table{};
    for (int lane = 0; lane <= top; ++lane) table[lane] = Direction > 0 ? lane : top - lane;
    return table;
  }();
  // Row l fetches the lane 2^l earlier; the last row, the final lane.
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
  [[nodiscard]] HWY_INLINE Vector within_vector(Vector sums) const {
    UNROLLED for (std::size_t level = 0; level < levels; ++level) {
      sums = hn::MulAdd(factors_[level], shuffle(sums, level), sums);
    }
    return sums;
  }

  Modes<levels + 1> factors_;
  Vector carry_factors_, carry_decay_, carry_;
};

/// Recovers q in each vector of cells in turn, from right to left.
template <std::size_t K>
class Recoverer {
 public:
  HWY_INLINE explicit Recoverer(const Recovery& recovery)
      : half_rise_(1, -recovery.right_value / 2), jumps_(recovery.jumps) {}

  HWY_INLINE Modes<K + 2> operator()(const Modes<K + 1>& slope, std::size_t cell, bool continuous) {
    Modes<K + 2> q;
    q[0] = hn::NegMulAdd(all(2), half_rise_(slope[0]), slope[0]);
    UNROLLED for (std::size_t i = 1; i <= K + 1; ++i) q[i] = all(rise[i]) * slope[i - 1];
    UNROLLED for (std::size_t i = 1; i <= K; ++i) {
      q[i - 1] = hn::NegMulAdd(all(rise[i]), slope[i], q[i - 1]);
    }
    if (!continuous) {
      const Vector share = all(1.0 / (2 * K + 1));
      q[K] = jumps_ == nullptr ? hn::NegMulAdd(share, slope[K], q[K])
                               : hn::MulAdd(share, load(jumps_ + cell) + slope[K], q[K]);
      q[K + 1] = all(0);
    }
    return q;
  }

  [[nodiscard]] HWY_INLINE double left_value() const { return -2 * half_rise_.last(); }

 private:
  RunningSum<-1> half_rise_;
  const double* jumps_;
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

/// P(f(q)) by quadrature.
template <std::size_t Count, Vector (*Function)(Vector), std::size_t Given>
HWY_INLINE Modes<Count> project(const Modes<Given>& q, std::span<const Node> rule) {
  auto modes = zero_modes<Count>();
  for (const Node& node : rule) {
    Vector value = q[0];
    UNROLLED for (std::size_t i = 1; i < Given; ++i) {
      value = hn::MulAdd(all(node.basis[i]), q[i], value);
    }
    value = Function(value);
    UNROLLED for (std::size_t i = 0; i < Count; ++i) {
      modes[i] = hn::MulAdd(all(node.weighted[i]), value, modes[i]);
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

HWY_INLINE Vector sine_of(Vector angle) { return hn::Sin(Tag(), angle); }

}  // namespace shortpulse::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
