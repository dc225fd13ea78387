#include "search.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

namespace workloads {
namespace {

constexpr std::ptrdiff_t sizes_tried = 3;

double least_seconds(const Setting& setting) {
  using Clock = std::chrono::steady_clock;
  double least = HUGE_VAL;
  for (double spent = 0; spent < 0.01;) {
    const auto start = Clock::now();
    setting.run();
    const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
    least = std::min(least, seconds);
    spent += seconds;
  }
  return least;
}

}  // namespace

std::optional<Setting> fastest(const std::vector<Family>& families, double accuracy) {
  std::optional<Setting> best;
  double best_seconds = HUGE_VAL;
  for (const Family& family : families) {
    const auto misses = [&](double size, double effort) {
      return !(family.make(size, effort).error <= accuracy);
    };
    const auto first = std::ranges::partition_point(
        family.sizes, [&](double size) { return misses(size, family.efforts.back()); });
    for (auto size = first; size != family.sizes.end() && size - first < sizes_tried; ++size) {
      const auto effort = std::ranges::partition_point(
          family.efforts, [&](double tried) { return misses(*size, tried); });
      if (effort == family.efforts.end()) continue;
      Setting setting = family.make(*size, *effort);
      const double seconds = least_seconds(setting);
      if (seconds > best_seconds) continue;
      best_seconds = seconds;
      best = std::move(setting);
      if (family.efforts.size() == 1) break;  // then a larger size can only be slower
    }
  }
  return best;
}

std::vector<double> ladder(double first, double last, double ratio, double grain) {
  std::vector<double> rungs;
  const auto count = std::lround(std::log(last / first) / std::log(ratio));
  for (long i = 0; i <= count; ++i) {
    const double rung = first * std::pow(ratio, i);
    rungs.push_back(grain == 0 ? rung : grain * std::round(rung / grain));
  }
  rungs.erase(std::ranges::unique(rungs).begin(), rungs.end());
  return rungs;
}

}  // namespace workloads
