// Each kernel, written once over a vector of cells, and the choice of instruction set at run time.
#include "dg/kernels/kernels.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "dg/kernels/highway.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dg/kernels/kernels.cpp"
#include <hwy/foreach_target.h>

#include "dg/kernels/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace shortpulse::detail::HWY_NAMESPACE {

template <std::size_t K>
void scan_jumps(Input slope, std::size_t cells, double ratio, double before, double* jumps) {
  Recurrence running(ratio, before);
  for (std::size_t j = 0; j < padded(cells); j += lanes) {
    store(running(all(-2) * load(&slope(j, K))), jumps + j);
  }
}

template <std::size_t K>
void recover(const Recovery& recovery, Output q) {
  Recoverer<K> recoverer(recovery);
  for (std::size_t j = padded(recovery.cells); j > 0;) {
    j -= lanes;
    const auto slope = load_modes<K + 1>(&recovery.slope(j, 0));
    store_modes(recoverer(slope, j, recovery.continuous), &q(j, 0));
  }
}

// Multiplying by q and projecting is a symmetric matrix on the modes. Each entry is formed once
// and serves both equations, which is exact and cheaper than quadrature.
template <std::size_t K, bool Continuous, bool Squared>
Ends coupled_pass(const Recovery recovery, const CoupledTerms terms) {
  constexpr std::size_t degree = Continuous ? K + 1 : K;
  Recoverer<K> recoverer(recovery);
  Vector rate_sum = all(0);
  for (std::size_t j = padded(recovery.cells); j > 0;) {
    j -= lanes;
    const std::size_t offset = &recovery.slope(j, 0) - recovery.slope.data;
    const auto slope = load_modes<K + 1>(recovery.slope.data + offset);
    const auto r = load_modes<K + 1>(terms.density.data + offset);
    const auto q = recoverer(slope, j, Continuous);
    const Vector* const partner = Squared ? q.data() : slope.data();
    auto r_q = zero_modes<K + 1>();
    auto share = zero_modes<K + 1>();
    UNROLLED for (std::size_t row = 0; row <= K; ++row) {
      UNROLLED for (std::size_t column = 0; column <= row; ++column) {
        const Vector entry = product_entry<degree>(q, row, column);
        r_q[row] = hn::MulAdd(entry, r[column], r_q[row]);
        share[row] = hn::MulAdd(entry, partner[column], share[row]);
        if (column == row) continue;
        r_q[column] = hn::MulAdd(entry, r[row], r_q[column]);
        share[column] = hn::MulAdd(entry, partner[row], share[column]);
      }
      if constexpr (Squared && Continuous) {
        share[row] = hn::MulAdd(product_entry<degree>(q, K + 1, row), q[K + 1], share[row]);
      }
    }
    share = scaled(all(terms.weight), share);
    double* const total = terms.share.data + offset;
    if (terms.accumulate) {
      UNROLLED for (std::size_t i = 0; i <= K; ++i) share[i] += load(total + i * block);
    }
    store_modes(share, total);
    store_modes(r_q, terms.slope_rate.data + offset);
    rate_sum += r_q[0];
  }
  return {recoverer.left_value(), 2 * sum_of(rate_sum)};
}

template <std::size_t K>
Ends coupled(const Recovery& recovery, const CoupledTerms& terms) {
  if (recovery.continuous) {
    return terms.squared ? coupled_pass<K, true, true>(recovery, terms)
                         : coupled_pass<K, true, false>(recovery, terms);
  }
  return terms.squared ? coupled_pass<K, false, true>(recovery, terms)
                       : coupled_pass<K, false, false>(recovery, terms);
}

template <std::size_t K>
void recover_traces(const Recovery& recovery, const Cells& given) {
  const Cells cells = given;
  Recoverer<K> recoverer(recovery);
  for (std::size_t j = padded(cells.count); j > 0;) {
    j -= lanes;
    const Traces ends = traces(recoverer(load_modes<K + 1>(&recovery.slope(j, 0)), j, false));
    store(ends.left, cells.at_left + j);
    store(ends.right, cells.at_right + j);
  }
}

void add_quotients(const Cells& given, double weight, double* at_edges) {
  const Cells cells = given;
  for (std::size_t edge = 0; edge <= cells.count; edge += lanes) {
    const Vector a = load(cells.at_right + edge - 1);
    const Vector b = load(cells.at_left + edge);
    const Vector sum = hn::MulAdd(a, a + b, b * b);
    store(hn::MulAdd(all(weight), sum, load(at_edges + edge)), at_edges + edge);
  }
}

/// Leaves in the cells' scratch what each trace gives to the flux at its edge.
template <std::size_t K>
HWY_INLINE void share_out_flux(Output gamma, const DensityFlux& flux, const Cells& cells) {
  for (std::size_t j = 0; j < padded(cells.count); j += lanes) {
    const Traces ends = traces(load_modes<K + 1>(&gamma(j, 0)));
    Traces share{all(0.5 - flux.beta) * ends.left, all(0.5 + flux.beta) * ends.right};
    if (flux.alpha != 0) {
      const Traces r = traces(load_modes<K + 1>(&flux.density(j, 0)));
      const Vector alpha = all(flux.alpha) * load(cells.inverse_half_width + j);
      share = {hn::NegMulAdd(alpha, r.left, share.left), hn::MulAdd(alpha, r.right, share.right)};
    }
    store(share.left, cells.at_left + j);
    store(share.right, cells.at_right + j);
  }
  cells.at_right[-1] = cells.at_left[cells.count] = 0;
  cells.at_left[0] = flux.left;
  cells.at_right[cells.count - 1] = flux.right;
}

template <std::size_t K>
void diverge(Output gamma, const DensityFlux& given_flux, const Cells& given_cells) {
  const DensityFlux flux = given_flux;  // local copies cannot alias the stores
  const Cells cells = given_cells;
  if (flux.at_edges == nullptr) share_out_flux<K>(gamma, flux, cells);
  for (std::size_t j = 0; j < padded(cells.count); j += lanes) {
    const Traces fluxes = flux.at_edges != nullptr
                              ? Traces{load(flux.at_edges + j), load(flux.at_edges + j + 1)}
                              : Traces{load(cells.at_right + j - 1) + load(cells.at_left + j),
                                       load(cells.at_right + j) + load(cells.at_left + j + 1)};
    const std::size_t live = cells.count - std::min(j, cells.count);
    const auto slope = dg_derivative(load_modes<K + 1>(&gamma(j, 0)), fluxes, live);
    store_modes(scaled(all(-1), slope), &gamma(j, 0));
  }
}

template <std::size_t K, std::size_t Points>
Ends sine_pass(const Recovery recovery, const double* half_width,
               std::span<const Node, Points> rule, Output rate) {
  Recoverer<K> recoverer(recovery);
  for (std::size_t j = padded(recovery.cells); j > 0;) {
    j -= lanes;
    const auto z = recoverer(load_modes<K + 1>(&recovery.slope(j, 0)), j, recovery.continuous);
    store_modes(scaled(load(half_width + j), project<K + 1, sine_of>(z, rule)), &rate(j, 0));
  }
  return {.left_value = recoverer.left_value()};
}

// With the usual rule's size known, its loops unroll.
template <std::size_t K>
Ends sine(const Recovery& recovery, const double* half_width, std::span<const Node> rule,
          Output rate) {
  return rule.size() == K + 2 ? sine_pass<K>(recovery, half_width, rule.first<K + 2>(), rate)
                              : sine_pass<K>(recovery, half_width, rule, rate);
}

HWY_INLINE Vector cubic_flux(Vector u) { return (all(1.0 / 6) * u) * (u * u); }

/// [F]/[u] for F = u^4/24, without the division.
HWY_INLINE Vector conserving_flux(Vector a, Vector b) {
  return all(1.0 / 24) * (a + b) * hn::MulAdd(a, a, b * b);
}

template <std::size_t K>
void direct(const Recovery& given, const Cells& given_cells, const Node* nodes, Output rate) {
  const std::span<const Node, points_for_cubes(K)> rule(nodes, points_for_cubes(K));
  const Recovery recovery = given;
  const Cells cells = given_cells;
  for (std::size_t j = 0; j < padded(cells.count); j += lanes) {
    const Traces ends = traces(load_modes<K + 1>(&recovery.slope(j, 0)));
    store(ends.left * load(cells.inverse_half_width + j), cells.at_left + j);
    store(ends.right * load(cells.inverse_half_width + j), cells.at_right + j);
  }
  cells.at_right[-1] = cells.at_right[cells.count - 1];
  cells.at_left[cells.count] = cells.at_left[0];
  Recoverer<K> recoverer(recovery);
  for (std::size_t j = padded(cells.count); j > 0;) {
    j -= lanes;
    const auto slope = load_modes<K + 1>(&recovery.slope(j, 0));
    const auto f =
        project<K + 1, cubic_flux>(scaled(load(cells.inverse_half_width + j), slope), rule);
    const Traces fluxes{conserving_flux(load(cells.at_right + j - 1), load(cells.at_left + j)),
                        conserving_flux(load(cells.at_right + j), load(cells.at_left + j + 1))};
    auto sum = dg_derivative(f, fluxes, cells.count - std::min(j, cells.count));
    const auto q = recoverer(slope, j, false);
    UNROLLED for (std::size_t i = 0; i <= K; ++i) {
      sum[i] = hn::MulAdd(load(cells.half_width + j), q[i], sum[i]);
    }
    store_modes(sum, &rate(j, 0));
  }
}

template <std::size_t K>
std::array<double, 2> moments(Input modes, const double* signs, std::size_t cells) {
  auto sums = zero_modes<2>();
  for (std::size_t j = 0; j < padded(cells); j += lanes) {
    sums[0] += load(&modes(j, 0));
    sums[1] += load(signs + j) * load(&modes(j, K));
  }
  return {sum_of(sums[0]), sum_of(sums[1])};
}

template <std::size_t K>
void subtract(Output modes, const double* signs, const Cells& given,
              std::array<double, 2> amounts) {
  const Cells cells = given;
  for (std::size_t j = 0; j < padded(cells.count); j += lanes) {
    const Vector half_width = load(cells.half_width + j);
    store(load(&modes(j, 0)) - half_width * all(amounts[0]), &modes(j, 0));
    store(load(&modes(j, K)) - half_width * all(amounts[1]) * load(signs + j), &modes(j, K));
  }
}

template <std::size_t Count>
HWY_INLINE Vector weighted_sum(const Combination& sum, std::size_t i) {
  Vector total = all(sum.weights[0]) * load(sum.vectors[0] + i);
  UNROLLED for (std::size_t term = 1; term < Count; ++term) {
    total = hn::MulAdd(all(sum.weights[term]), load(sum.vectors[term] + i), total);
  }
  return total;
}

// These two recurse until Count is the number of terms, so that the terms stay in registers.
template <std::size_t Count = 1>
void combine(const double* base, const Combination& given, std::size_t size, double* out) {
  if constexpr (Count < Combination::capacity) {
    if (given.count > Count) return combine<Count + 1>(base, given, size, out);
  }
  const Combination sum = given;
  for (std::size_t i = 0; i < size; i += lanes) {
    store(load(base + i) + weighted_sum<Count>(sum, i), out + i);
  }
}

template <std::size_t Count = 1>
double largest(const Combination& sum, std::size_t size) {
  if constexpr (Count < Combination::capacity) {
    if (sum.count > Count) return largest<Count + 1>(sum, size);
  }
  Vector most = all(0);
  Vector total = all(0);  // Max drops a NaN; a sum keeps it
  for (std::size_t i = 0; i < size; i += lanes) {
    const Vector magnitude = hn::Abs(weighted_sum<Count>(sum, i));
    most = hn::Max(most, magnitude);
    total += magnitude;
  }
  if (!std::isfinite(sum_of(total))) return std::numeric_limits<double>::infinity();
  return hn::GetLane(hn::MaxOfLanes(Tag(), most));
}

void sines(double* angles, std::size_t size) {
  for (std::size_t i = 0; i < size; i += lanes) store(sine_of(load(angles + i)), angles + i);
}

template <std::size_t K = 0>
Kernels kernels_of_degree(std::size_t degree) {
  if constexpr (K < max_degree) {
    if (degree > K) return kernels_of_degree<K + 1>(degree);
  }
  return {scan_jumps<K>, recover<K>,  coupled<K>, recover_traces<K>,
          add_quotients, diverge<K>,  sine<K>,    direct<K>,
          moments<K>,    subtract<K>, sines,      {combine<>, largest<>}};
}

Kernels kernel_table(std::size_t degree) { return kernels_of_degree(degree); }

}  // namespace shortpulse::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace shortpulse {

detail::Kernels detail::kernels_for(std::string_view target, int degree) {
  return SHORTPULSE_BUILT_FOR(target, kernel_table)(degree);
}

const std::vector<std::string>& vector_targets() {
  static const std::vector<std::string> names = [] {
    using namespace detail;
    std::vector<std::string> list;
#if HWY_ARCH_X86_64
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi2");
    const bool avx512 = __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                        __builtin_cpu_supports("avx512bw");
    if (avx2 && avx512) list.emplace_back("avx512");
    if (avx2) list.emplace_back("avx2");
#endif
    list.emplace_back("portable");
    // A baseline raised by -march leaves the targets below it unbuilt.
    std::erase_if(list, [](const std::string& name) {
      return SHORTPULSE_BUILT_FOR(name, kernel_table) == nullptr;
    });
    return list;
  }();
  return names;
}

}  // namespace shortpulse

#endif
