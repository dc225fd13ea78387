// Samples that are far denser than their pulse needs hold nothing more than their own rounding or
// noise. An interpolant through them all has wiggles whose slope grows with their number.
#include <algorithm>
#include <cmath>

#include "pulse/core/heartbeat.hpp"
#include "pulse/data/fit.hpp"

namespace shortpulse::detail {
namespace {

constexpr std::size_t fewest_samples = 32;

/// Through both ends, and evenly between them.
Pulse through_some(const Pulse& pulse, const std::vector<double>& all, std::size_t intervals) {
  std::vector<double> x(intervals + 1);
  Matrix samples(pulse.equation().components(), x);
  for (std::size_t i = 0; i <= intervals; ++i) {
    x[i] = all[i * (all.size() - 1) / intervals];
    const Components q = pulse(x[i]);
    for (std::size_t a = 0; a < samples.size(); ++a) samples[a][i] = q[a];
  }
  return {pulse.equation(), x, samples};
}

/// The largest distance at any of the places, or any that is over `limit`.
double miss_of(const Pulse& thin, const Pulse& pulse, const std::vector<double>& x, double limit) {
  double most = 0;
  for (std::size_t i = 0; i < x.size() && most <= limit; ++i)
    most = std::max(most, pulse.equation().distance(thin(x[i]), pulse(x[i])));
  return most;
}

}  // namespace

Thinned thinned(const Pulse& pulse) {
  const double uncertainty = pulse.uncertainty();
  if (!pulse.is_sampled() || uncertainty < 1e-12 * pulse.peak()) return {pulse, uncertainty};
  const std::vector<double> x = pulse.pieces(pulse.left(), pulse.right()).edges();
  // A staircase of rounded values is missed by a whole step, of which it shows under a half.
  const double allowed = 3 * uncertainty;
  double coarser_miss = HUGE_VAL;
  for (std::size_t intervals = fewest_samples; 4 * intervals < x.size(); intervals *= 2) {
    Heartbeat::beat();
    Pulse thin = through_some(pulse, x, intervals);
    const double miss =
        thin.uncertainty() > 10 * allowed ? HUGE_VAL : miss_of(thin, pulse, x, allowed);
    // While it is the pulse that is missed, and not its noise, twice the samples gain 2 or more.
    if (std::max(miss, coarser_miss) <= allowed && miss > coarser_miss / 1.5)
      return {std::move(thin), std::max(uncertainty, miss)};
    coarser_miss = miss;
  }
  return {pulse, uncertainty};
}

}  // namespace shortpulse::detail
