#include "plots/waveform.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <shortpulse/detail/fourier.hpp>

namespace shortpulse::harness {
namespace {

constexpr double turn = 2 * std::numbers::pi;
constexpr double most_points = 1 << 17;

/// In samples.
double full_width(const std::vector<double>& values, double level) {
  const auto rise = [&](const auto& first, const auto& last) {
    const auto above = std::find_if(first, last, [&](double value) { return value >= level; });
    const auto index = static_cast<double>(above - first);
    return above == first ? index : index - (*above - level) / (*above - above[-1]);
  };
  return static_cast<double>(values.size() - 1) - rise(values.begin(), values.end()) -
         rise(values.rbegin(), values.rend());
}

}  // namespace

Waveform waveform_of(const Snapshot& now, const Laboratory& laboratory, double share,
                     double points_in_a_cycle) {
  const Scales& scales = laboratory.scales;
  const double step = turn / points_in_a_cycle;
  Interval span;
  // Faint radiation can spread over millions of cycles, and is then left out sooner.
  do {
    const Interval extent = extent_of(now, share);
    span = {now.x(extent.left), now.x(extent.right)};
    share *= 3;
  } while (span.right - span.left > most_points * step && share < 0.1);
  // The times are whole multiples of their step, so that all distances share them.
  const double first = step * std::ceil((span.left + now.time) / step) - now.time;
  const Grid grid{first, step,
                  static_cast<std::size_t>(std::max((span.right - first) / step, 2.0))};

  Waveform wave{.distance_mm = now.time * scales.length_mm(),
                .times_fs = {laboratory.time_fs(grid.at(grid.count - 1), now.time),
                             step / scales.carrier_per_fs(), grid.count}};
  std::vector<double> field(grid.count);
  visit_branches(now, grid, [&](std::size_t i, const Point& point) {
    wave.branches.emplace_back(grid.count - 1 - i,
                               field[grid.count - 1 - i] = scales.field(point.q[0]));
  });
  std::ranges::reverse(wave.branches);
  if (is_folded(now)) {
    std::ranges::sort(wave.branches);
    return wave;
  }

  const Signal spectrum = spectrum_of(padded(field));
  wave.wavenumbers = {0, points_in_a_cycle / static_cast<double>(spectrum.size()),
                      spectrum.size() / 2};
  for (std::size_t k = 0; k < wave.wavenumbers.count; ++k) {
    // The intensity is twice the field's mean square, and negative frequencies hold as much again.
    wave.spectrum.push_back(4e-18 * std::norm(spectrum[k] * wave.times_fs.step));
  }
  wave.intensity = envelope_of(spectrum);
  wave.intensity.resize(grid.count);
  for (double& value : wave.intensity) value *= value;
  wave.peak_w_per_cm2 = summit_of(wave.intensity);
  wave.duration_fs = wave.times_fs.step * full_width(wave.intensity, wave.peak_w_per_cm2 / 2);
  return wave;
}

}  // namespace shortpulse::harness
