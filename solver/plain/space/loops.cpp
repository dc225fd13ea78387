#include "plain/space/loops.hpp"

#include <cmath>
#include <utility>

#include "dg/kernels/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "plain/space/loops.cpp"
#include <hwy/foreach_target.h>
// The headers that follow are compiled once for each instruction set.
#include <hwy/contrib/math/math-inl.h>

#include "dg/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace shortpulse::detail::HWY_NAMESPACE::plain_loops {

using Pairs = ModeLoops::Pairs;

template <std::size_t M>
HWY_INLINE Modes<M> column_of(Strip modes, std::size_t cell) {
  Modes<M> column;
  UNROLLED for (std::size_t i = 0; i < M; ++i) column[i] = load(modes.row(i) + cell);
  return column;
}

/// The sums over the even modes, and over the odd ones.
template <std::size_t M>
HWY_INLINE Modes<2> by_parity(const ByMode& weights, const Modes<M>& modes) {
  Modes<2> sums{all(0), all(0)};
  UNROLLED for (std::size_t i = 0; i < M; ++i) {
    sums[i % 2] =
        i < 2 ? all(weights[i]) * modes[i] : hn::MulAdd(all(weights[i]), modes[i], sums[i % 2]);
  }
  return sums;
}

template <std::size_t M>
HWY_INLINE void add_by_parity(const ByMode& weights, Vector to_even, Vector to_odd,
                              Modes<M>& modes) {
  UNROLLED for (std::size_t i = 0; i < M; ++i) {
    modes[i] = hn::MulAdd(all(weights[i]), i % 2 == 0 ? to_even : to_odd, modes[i]);
  }
}

template <std::size_t M>
void to_values(Pairs pairs, Strip modes, std::size_t cells, Strip out) {
  for (std::size_t j = 0; j < cells; j += lanes) {
    const Modes<M> column = column_of<M>(modes, j);
    double* to = out.data + j;
    for (const NodePair& pair : pairs) {
      const auto [even, odd] = by_parity<M>(pair.values, column);
      store(even - odd, to);
      store(even + odd, to + out.stride);
      to += 2 * out.stride;
    }
  }
}

/// The means of f times each function of the basis, or times its slope, whose parity is the other.
template <std::size_t M, bool OfSlopes>
HWY_INLINE Modes<M> means_of(Pairs pairs, Strip values, std::size_t cell) {
  Modes<M> means = zero_modes<M>();
  const double* from = values.data + cell;
  for (const NodePair& pair : pairs) {
    const Vector left = load(from);
    const Vector right = load(from + values.stride);
    if (OfSlopes) add_by_parity<M>(pair.slope_means, right - left, right + left, means);
    if (!OfSlopes) add_by_parity<M>(pair.means, right + left, right - left, means);
    from += 2 * values.stride;
  }
  return means;
}

template <std::size_t M>
void to_modes(Pairs pairs, Strip values, std::size_t cells, Strip out) {
  for (std::size_t j = 0; j < cells; j += lanes) {
    const Modes<M> means = means_of<M, false>(pairs, values, j);
    UNROLLED for (std::size_t i = 0; i < M; ++i) store(means[i], out.row(i) + j);
  }
}

// With even and odd parts, the products at the two nodes add up to 2 (e e' + o o').
template <std::size_t M, std::size_t Extra>
void project_product(Pairs pairs, Strip a, Strip b, std::size_t cells, Strip out) {
  constexpr std::size_t in_a = std::min(M + (Extra + 1) / 2, std::tuple_size_v<ByMode>);
  constexpr std::size_t in_b = std::min(M + Extra / 2, in_a);
  // One factor at a time, since the registers hold no more. The least exact rule has no more pairs.
  constexpr std::size_t most_pairs = (M + in_a + in_b + 1) / 4;
  std::array<Modes<2>, most_pairs> parts{};
  const std::size_t count = std::min(pairs.size(), most_pairs);
  for (std::size_t j = 0; j < cells; j += lanes) {
    const Modes<in_a> first = scaled(all(2), column_of<in_a>(a, j));
    for (std::size_t n = 0; n < count; ++n) parts[n] = by_parity(pairs[n].values, first);
    const Modes<in_b> second = column_of<in_b>(b, j);
    for (std::size_t n = 0; n < count; ++n) {
      const auto [even, odd] = by_parity(pairs[n].values, second);
      parts[n] = {hn::MulAdd(even, parts[n][0], odd * parts[n][1]),
                  hn::MulAdd(even, parts[n][1], odd * parts[n][0])};
    }
    Modes<M> means = zero_modes<M>();
    for (std::size_t n = 0; n < count; ++n)
      add_by_parity(pairs[n].means, parts[n][0], parts[n][1], means);
    UNROLLED for (std::size_t i = 0; i < M; ++i) store(means[i], out.row(i) + j);
  }
}

template <std::size_t M>
void to_derivative(Pairs pairs, Strip values, const FluxTerms& given, std::size_t cells,
                   Strip out) {
  const auto [flux, inverse_widths, alpha, beta] = given;
  const ByMode& at_edge = edge_pair().front().values;
  for (std::size_t j = 0; j < cells; j += lanes) {
    const Vector over_width = load(inverse_widths + j);
    Modes<M> form = scaled<M>(all(-2 * alpha), means_of<M, true>(pairs, values, j));
    const Vector left = all(beta) * load(flux + j);
    const Vector right = all(beta) * load(flux + j + 1);
    add_by_parity<M>(at_edge, right - left, right + left, form);
    UNROLLED for (std::size_t i = 0; i < M; ++i) store(over_width * form[i], out.row(i) + j);
  }
}

template <std::size_t M>
void multiply(std::span<const ByMode> matrix, Strip modes, double factor, const double* widths,
              std::size_t cells, Strip out) {
  for (std::size_t j = 0; j < cells; j += lanes) {
    const Modes<M> column = scaled<M>(all(factor) * load(widths + j), column_of<M>(modes, j));
    double* to = out.data + j;
    for (const ByMode& row : matrix) {
      const auto [even, odd] = by_parity<M>(row, column);
      store(even + odd, to);
      to += out.stride;
    }
  }
}

HWY_INLINE Vector circular(Vector angle, bool is_sine) {
  constexpr double largest_angle = 39000;  // for which Highway states its accuracy
  if (hn::AllTrue(Tag(), hn::Abs(angle) < all(largest_angle)))
    return is_sine ? hn::Sin(Tag(), angle) : hn::Cos(Tag(), angle);
  std::array<double, lanes> each{};
  store(angle, each.data());
  for (double& one : each) one = is_sine ? std::sin(one) : std::cos(one);
  return load(each.data());
}

template <Pointwise Kind>
HWY_INLINE Vector value_of(const Operands& given, const double* a, const double* b) {
  using enum Pointwise;
  if (Kind == product) return load(a) * load(b);
  if (Kind == quotient) return load(a) / load(b);
  if (Kind == reciprocal) return all(1) / load(a);
  if (Kind == larger) {
    const Vector one = all(given.alpha) * load(a);
    const Vector other = hn::MulAdd(all(given.beta), load(b), all(given.gamma));
    return hn::IfThenElse(hn::IsNaN(one), one, hn::IfThenElse(one >= other, one, other));
  }
  const Vector first = hn::MulAdd(all(given.alpha), load(a), all(given.gamma));
  if (Kind == root) return hn::Sqrt(first);
  if (Kind == sum) return hn::MulAdd(all(given.beta), load(b), first);
  return Kind == line ? first : circular(first, Kind == sine);
}

template <Pointwise Kind = Pointwise::line>
void pointwise(Pointwise kind, const Operands& operands, std::size_t rows, std::size_t cells,
               Strip out) {
  if constexpr (Kind != Pointwise::cosine) {
    constexpr auto next = static_cast<Pointwise>(static_cast<int>(Kind) + 1);
    if (kind != Kind) return pointwise<next>(kind, operands, rows, cells, out);
  }
  const Operands given = operands;
  for (std::size_t i = 0; i < rows; ++i) {
    const double* const a = given.a.row(i);
    const double* const b = given.b.data == nullptr ? a : given.b.row(i);
    double* const to = out.row(i);
    for (std::size_t j = 0; j < cells; j += lanes)
      store(value_of<Kind>(given, a + j, b + j), to + j);
  }
}

void scale(double factor, const double* weights, const double* a, std::size_t stride,
           std::size_t rows, std::size_t cells, Strip out) {
  for (std::size_t i = 0; i < rows; ++i, a += stride) {
    double* const to = out.row(i);
    std::size_t j = 0;
    for (; j + 2 * lanes <= cells; j += 2 * lanes) {
      UNROLLED for (std::size_t at = j; at != j + 2 * lanes; at += lanes)
          store(all(factor) * load(weights + at) * load(a + at), to + at);
    }
    for (; j < cells; ++j) to[j] = factor * weights[j] * a[j];
  }
}

double dot(const double* a, const double* b, std::size_t count) {
  Modes<2> sums{all(0), all(0)};
  std::size_t j = 0;
  for (; j + 2 * lanes <= count; j += 2 * lanes) {
    sums[0] = hn::MulAdd(load(a + j), load(b + j), sums[0]);
    sums[1] = hn::MulAdd(load(a + j + lanes), load(b + j + lanes), sums[1]);
  }
  double sum = sum_of(sums[0] + sums[1]);
  for (; j < count; ++j) sum += a[j] * b[j];
  return sum;
}

/// Four at a time, so that only one product in four waits for the one before.
template <std::ptrdiff_t Step>
void scan_towards(double ratio, double* x, std::size_t count) {
  const std::array powers{ratio, ratio * ratio, ratio * ratio * ratio,
                          ratio * ratio * ratio * ratio};
  double before = x[0];
  for (; count >= powers.size(); count -= powers.size()) {
    double own = 0;
    double last = 0;
    UNROLLED for (std::size_t i = 0; i < powers.size(); ++i) {
      x += Step;
      own = i == 0 ? *x : *x + ratio * own;
      *x = last = own + powers[i] * before;
    }
    before = last;
  }
  for (; count > 0; --count, x += Step) x[Step] += ratio * x[0];
}

void scan(double ratio, double* x, std::size_t count, bool backwards) {
  (backwards ? scan_towards<-1> : scan_towards<1>)(ratio, x, count);
}

template <std::size_t... M>
constexpr Loops table_of(std::index_sequence<M...> /*modes*/) {
  return {{ModeLoops{}, ModeLoops{to_values<M + 1>,
                                  to_modes<M + 1>,
                                  to_derivative<M + 1>,
                                  {project_product<M + 1, 0>, project_product<M + 1, 1>,
                                   project_product<M + 1, 2>},
                                  multiply<M + 1>}...},
          pointwise<>,
          scale,
          dot,
          scan};
}

const Loops& table() {
  static constexpr Loops loops = table_of(std::make_index_sequence<std::tuple_size_v<ByMode>>());
  return loops;
}

}  // namespace shortpulse::detail::HWY_NAMESPACE::plain_loops

namespace shortpulse::detail::HWY_NAMESPACE {
const Loops& loop_table() { return plain_loops::table(); }
}  // namespace shortpulse::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace shortpulse::detail {

const Loops& loops_for(std::string_view target) {
  return SHORTPULSE_BUILT_FOR(target, loop_table)();
}

}  // namespace shortpulse::detail

#endif
