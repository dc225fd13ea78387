#include "pulse/collocation/fold_detector.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace shortpulse::detail {
namespace {

// How far rho can dip between a tile's own nodes and stages, and between four times as many.
constexpr double dip_between_nodes = 0.2;
constexpr double dip_between_places = 0.015;

}  // namespace

FoldDetector::FoldDetector(const Formulation& form)
    : c_(form.c), nodes_(form.rules.nodes), to_places_(4 * nodes_ + 1) {
  const auto evenly = [](std::size_t i, std::size_t count) {
    return 2 * static_cast<double>(i) / static_cast<double>(count - 1) - 1;
  };
  for (std::size_t j = 0; j < stages; ++j) {
    for (std::size_t k = 0; k < moments; ++k) {
      to_moments_[j][k] = cardinal(stages, j, evenly(k, moments));
    }
  }
  for (std::size_t place = 0; place < to_places_.size(); ++place) {
    for (std::size_t i = 0; i < nodes_; ++i) {
      to_places_[place][i] = cardinal(nodes_, i, evenly(place, to_places_.size()));
    }
  }
}

void FoldDetector::look(std::span<const std::array<Stages, most_nodes>> r, double least_r,
                        double largest_r, const Leaf& leaf) {
  const double scale = 1 / (c_ * std::max(largest_r, leaf.half_width()));
  const auto rho = [&](double scaled_r) {
    return scale * (scaled_r + (c_ - 1) * leaf.half_width());
  };
  if (rho(least_r) > dip_between_nodes) return;
  for (const NodalMap::Column& place : to_places_) {
    Stages mean{};
    for (const auto& system : r) {
      for (std::size_t i = 0; i < nodes_; ++i) {
        for (std::size_t j = 0; j < stages; ++j) mean[j] += place[i] * system[i][j];
      }
    }
    Moments dense{};
    for (std::size_t j = 0; j < stages; ++j) {
      mean[j] /= static_cast<double>(r.size());
      for (std::size_t k = 0; k < moments; ++k) dense[k] += to_moments_[j][k] * mean[j];
    }
    for (std::size_t k = 0; k < moments; ++k) lowest_[k] = std::min(lowest_[k], rho(dense[k]));
  }
}

bool FoldDetector::any_near() const { return std::ranges::min(lowest_) < dip_between_places; }

// The places miss the lowest point by a share that varies in time, so the deepest moment that they
// show need not be the true one. Each moment that is near is therefore tried.
void FoldDetector::search(double from, double to, const std::function<double(double)>& clearance_at,
                          FoldWatch& watch) const {
  const auto at_moment = [&](std::size_t k) -> Clearance {
    if (k == moments) return {to};
    const double time = std::lerp(from, to, static_cast<double>(k) / (moments - 1));
    return {time, lowest_[k] < dip_between_places ? clearance_at(time) : HUGE_VAL};
  };
  Clearance before{from};
  Clearance sample = at_moment(0);
  for (std::size_t k = 1; k <= moments && !watch.is_settled; ++k) {
    const Clearance after = at_moment(k);
    watch.take(before, sample, after, clearance_at);
    before = std::exchange(sample, after);
  }
}

}  // namespace shortpulse::detail
