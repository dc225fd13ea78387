#include "pulse/collocation/linear_tiles.hpp"

#include <bit>
#include <cmath>

namespace shortpulse::detail {
namespace {

constexpr unsigned below_a_rung = 49;  // the bits of a double after the first three of its fraction

std::uint64_t rung_of(double value) { return std::bit_cast<std::uint64_t>(value) >> below_a_rung; }

}  // namespace

double on_ladder(double step) { return std::bit_cast<double>(rung_of(step) << below_a_rung); }

LinearTiles::LinearTiles(const Rules& rules, std::string_view target)
    : LinearTiles(rules, weak_kernels(target), 64) {}  // for eight octaves

void LinearTiles::find(double product) {
  latest_ = rung_of(product) % slots_.size();
  if (products_[latest_] == product) return;
  // The terms fall as (2 product)^n / n!^2, and these many reach round-off.
  const auto needed = static_cast<std::size_t>(7 + 6 * std::sqrt(product));
  const std::span terms(rules_.linear_series);
  kernels_.sum_series(terms.first(std::min(terms.size(), needed)), {rules_.space, unit_step()},
                      product, slots_[latest_].map);
  products_[latest_] = product;
}

}  // namespace shortpulse::detail
