#include "tools/samples/noise_filter.hpp"

#include <bit>
#include <numbers>
#include <numeric>
#include <shortpulse/exceptions.hpp>
#include <span>

namespace shortpulse::harness {
namespace {

// Noise alone exceeds these, in power and in standard deviations, about once in 1e8 draws.
constexpr double loud_frequency = 19;
constexpr double loud_sample = 5.7;

/// The mean of both ends, in which the quieter one counts for more.
double level_of_ends(std::span<const double> values) {
  const std::size_t count = std::max<std::size_t>(values.size() / 20, 4);
  double sum = 0;
  double weights = 0;
  for (const auto end : {values.first(count), values.last(count)}) {
    const double mean = std::reduce(end.begin(), end.end()) / static_cast<double>(count);
    double spread = 1e-100;
    for (const double value : end) spread += std::pow(value - mean, 2);
    sum += mean / spread;
    weights += 1 / spread;
  }
  return sum / weights;
}

}  // namespace

// The power of noise is exponentially distributed, so its median is ln 2 times its mean.
double noise_power(const Signal& spectrum) {
  std::vector<double> powers;
  for (std::size_t k = spectrum.size() / 4; k < spectrum.size() / 2; ++k)
    powers.push_back(std::norm(spectrum[k]));
  const auto middle = powers.begin() + std::ssize(powers) / 2;
  std::ranges::nth_element(powers, middle);
  return *middle / std::numbers::ln2;
}

NoiseFilter::NoiseFilter(Matrix even, double colour, const std::vector<double>& known)
    : offsets(known),
      values_(std::move(even)),
      count_(values_.front().size()),
      size_(std::bit_ceil(2 * count_)),
      start_((size_ - count_) / 2),
      ends_{.margin = std::max(0.04 * static_cast<double>(count_), 3.0)} {
  ends_.low = ends_.margin;
  ends_.high = static_cast<double>(count_ - 1) - ends_.margin;
  for (std::size_t a = known.size(); a < values_.size(); ++a)
    offsets.push_back(level_of_ends(values_[a]));
  window = ends_;
  // The second look sees less noise, since it leaves out the times at which there is no pulse.
  for (const bool first : {true, false}) {
    transform(first ? ends_ : window);
    if (first) estimate_noise(colour);
    find_band();
    transform(ends_);
    find_window();
    if (known.empty()) refine_offsets();
  }
  transform(ends_);
}

Samples NoiseFilter::result() const {
  // Enough samples of the shortest wave, and of each fade, within a limit on their number.
  constexpr double most_points = 1U << 21;
  const double needed = std::max(32 * (band.high + band.margin), 64 / window.margin);
  const std::size_t factor = std::bit_ceil(static_cast<std::size_t>(
      std::ceil(std::min(needed, most_points / static_cast<double>(count_ - 1)))));
  Samples fine{.components = Matrix(values_.size())};
  for (std::size_t a = 0; a < values_.size(); ++a) {
    const Signal signal = filtered(a, factor);
    for (std::size_t j = 0; j < signal.size(); ++j) {
      const double place =
          static_cast<double>(j) / static_cast<double>(factor) - static_cast<double>(start_);
      if (place < window.low - 1.2 * window.margin || place > window.high + 1.2 * window.margin)
        continue;
      if (a == 0) fine.x.push_back(place);
      fine.components[a].push_back(signal[j].real() * window(place));
    }
  }
  return fine;
}

void NoiseFilter::transform(const Window& through) {
  spectra_.clear();
  for (std::size_t a = 0; a < values_.size(); ++a) {
    Signal signal(size_);
    weight_ = 0;
    for (std::size_t j = 0; j < count_; ++j) {
      const double share = std::min(through(static_cast<double>(j)), ends_(static_cast<double>(j)));
      signal[start_ + j] = share * (values_[a][j] - offsets[a]);
      weight_ += share * share;
    }
    spectra_.push_back(spectrum_of(signal));
  }
}

void NoiseFilter::estimate_noise(double colour) {
  constexpr double round_off = 1e-10;
  double loudest = 0;
  for (const Signal& spectrum : spectra_) {
    deviation = std::max(deviation, colour * std::sqrt(noise_power(spectrum) / weight_));
    for (const auto& value : spectrum) loudest = std::max(loudest, std::norm(value));
  }
  deviation = std::max(deviation, round_off * std::sqrt(loudest / weight_));
}

void NoiseFilter::find_band() {
  band = {};
  for (const Signal& spectrum : spectra_) {
    for (std::size_t k = 0; 2 * k < size_; ++k) {
      if (std::norm(spectrum[k]) > loud_frequency * deviation * deviation * weight_)
        band.include(cycles_of(k, size_));
    }
  }
  if (band.low > band.high)
    throw InvalidArgument("no pulse was found that stands out from the noise");
  band.margin = std::min(std::max((band.high - band.low) / 2, 8 / static_cast<double>(size_)), 0.1);
  band.high = std::min(band.high, 0.5 - band.margin);
  band.low = band.low < band.margin ? -band.high : std::min(band.low, band.high);
}

Signal NoiseFilter::filtered(std::size_t component, std::size_t factor) const {
  Signal spectrum(size_ * factor);
  for (std::size_t k = 0; 2 * k < size_; ++k) {
    const double share = band(cycles_of(k, size_)) * static_cast<double>(factor);
    spectrum[k] = spectra_[component][k] * (k == 0 ? share : 2 * share);
  }
  return signal_of(spectrum);
}

void NoiseFilter::find_window() {
  window = {};
  for (std::size_t a = 0; a < values_.size(); ++a) {
    const Signal signal = filtered(a, 1);
    for (std::size_t j = 0; j < count_; ++j) {
      if (std::abs(signal[start_ + j].real()) > loud_sample * deviation * std::sqrt(passed()))
        window.include(static_cast<double>(j));
    }
  }
  if (window.low > window.high) window = ends_;
  window.margin =
      std::min(std::max((window.high - window.low) / 2, 6.0), 0.4 * static_cast<double>(count_));
}

void NoiseFilter::refine_offsets() {
  for (std::size_t a = 0; a < values_.size(); ++a) {
    double sum = 0;
    double outside = 0;
    for (std::size_t j = 0; j < count_; ++j) {
      if (window(static_cast<double>(j)) > 0.01) continue;
      sum += values_[a][j];
      ++outside;
    }
    if (10 * outside >= static_cast<double>(count_)) offsets[a] = sum / outside;
  }
}

}  // namespace shortpulse::harness
