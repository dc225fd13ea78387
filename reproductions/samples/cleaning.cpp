// White noise is spread over all times and frequencies, and a pulse is not. So the pulse is kept
// whole in the band and the window in which it stands out, and faded smoothly beyond them.
#include "samples/cleaning.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>
#include <shortpulse/detail/fourier.hpp>
#include <shortpulse/exceptions.hpp>
#include <shortpulse/pulse.hpp>
#include <span>
#include <tuple>

namespace shortpulse::harness {
namespace {

// Noise alone exceeds these, in power and in standard deviations, about once in 1e8 draws.
constexpr double loud_frequency = 19;
constexpr double loud_sample = 5.7;

/// An interval that is kept whole, and is faded out over `margin` on each side.
struct Window {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  double margin = 0;

  void include(double place) {
    std::tie(low, high) = std::pair(std::min(low, place), std::max(high, place));
  }
  double operator()(double place) const {
    return fade(1 + (place - low) / margin) * fade(1 + (high - place) / margin);
  }
};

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

/// Places are counted in samples from the first one, which stands at `start_` in a padded signal.
class Cleaner {
 public:
  explicit Cleaner(Matrix even)
      : values_(std::move(even)),
        count_(values_.front().size()),
        size_(std::bit_ceil(2 * count_)),
        start_((size_ - count_) / 2),
        ends_{.margin = std::max(0.04 * static_cast<double>(count_), 3.0)} {
    ends_.low = ends_.margin;
    ends_.high = static_cast<double>(count_ - 1) - ends_.margin;
    for (const auto& component : values_) offsets.push_back(level_of_ends(component));
    window = ends_;
    // The second look sees less noise, since it leaves out the times at which there is no pulse.
    for (const bool first : {true, false}) {
      transform(first ? ends_ : window);
      if (first) estimate_noise();
      find_band();
      transform(ends_);
      find_window();
      refine_offsets();
    }
    transform(ends_);
  }

  /// The clean signal at every 1/factor of a sample, within the window.
  [[nodiscard]] Samples result(std::size_t factor) const {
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

  std::vector<double> offsets;
  double deviation = 0;
  Window band, window;

 private:
  void transform(const Window& through) {
    spectra_.clear();
    for (std::size_t a = 0; a < values_.size(); ++a) {
      Signal signal(size_);
      weight_ = 0;
      for (std::size_t j = 0; j < count_; ++j) {
        const double share =
            std::min(through(static_cast<double>(j)), ends_(static_cast<double>(j)));
        signal[start_ + j] = share * (values_[a][j] - offsets[a]);
        weight_ += share * share;
      }
      spectra_.push_back(spectrum_of(signal));
    }
  }

  /// The power of noise is exponentially distributed, so its median is ln 2 times its mean.
  void estimate_noise() {
    double loudest = 0;
    for (const Signal& spectrum : spectra_) {
      std::vector<double> powers;
      for (std::size_t k = size_ / 4; k < size_ / 2; ++k) powers.push_back(std::norm(spectrum[k]));
      const auto middle = powers.begin() + std::ssize(powers) / 2;
      std::ranges::nth_element(powers, middle);
      deviation = std::max(deviation, std::sqrt(*middle / std::numbers::ln2 / weight_));
      for (const auto& value : spectrum) loudest = std::max(loudest, std::norm(value));
    }
    deviation = std::max(deviation, 1e-10 * std::sqrt(loudest / weight_));
  }

  void find_band() {
    band = {};
    for (const Signal& spectrum : spectra_) {
      for (std::size_t k = 0; 2 * k < size_; ++k) {
        if (std::norm(spectrum[k]) > loud_frequency * deviation * deviation * weight_)
          band.include(cycles_of(k, size_));
      }
    }
    if (band.low > band.high)
      throw InvalidArgument("no pulse was found that stands out from the noise");
    band.margin =
        std::min(std::max((band.high - band.low) / 2, 8 / static_cast<double>(size_)), 0.1);
    band.high = std::min(band.high, 0.5 - band.margin);
    band.low = band.low < band.margin ? -band.high : std::min(band.low, band.high);
  }

  [[nodiscard]] Signal filtered(std::size_t component, std::size_t factor) const {
    Signal spectrum(size_ * factor);
    for (std::size_t k = 0; 2 * k < size_; ++k) {
      const double share = band(cycles_of(k, size_)) * static_cast<double>(factor);
      spectrum[k] = spectra_[component][k] * (k == 0 ? share : 2 * share);
    }
    return signal_of(spectrum);
  }

  void find_window() {
    const double passed = 2 * (band.high - std::max(band.low, 0.0) + band.margin);
    window = {};
    for (std::size_t a = 0; a < values_.size(); ++a) {
      const Signal signal = filtered(a, 1);
      for (std::size_t j = 0; j < count_; ++j) {
        if (std::abs(signal[start_ + j].real()) > loud_sample * deviation * std::sqrt(passed))
          window.include(static_cast<double>(j));
      }
    }
    if (window.low > window.high) window = ends_;
    window.margin =
        std::min(std::max((window.high - window.low) / 2, 6.0), 0.4 * static_cast<double>(count_));
  }

  void refine_offsets() {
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

  Matrix values_;
  std::size_t count_, size_, start_;
  Window ends_;
  std::vector<Signal> spectra_;
  double weight_ = 0;
};

void measure_change(const Samples& measured, const Samples& clean, Cleaning& report) {
  const Pulse pulse(holder_of(clean), clean.x, clean.components);
  double squares = 0;
  for (std::size_t i = 0; i < measured.x.size(); ++i) {
    const Components kept = pulse(measured.x[i]);
    for (std::size_t a = 0; a < report.offsets.size(); ++a) {
      const double change = std::abs(measured.components[a][i] - report.offsets[a] - kept[a]);
      squares += change * change;
      if (change > report.largest_change)
        std::tie(report.largest_change, report.most_changed) = std::pair(change, measured.x[i]);
    }
  }
  report.noise =
      std::sqrt(squares / static_cast<double>(measured.x.size() * report.offsets.size()));
}

}  // namespace

Samples cleaned(const Samples& measured, Cleaning& report) {
  constexpr double most_points = 1 << 20;
  const Pulse through(holder_of(measured), measured.x, measured.components);
  const double length = through.right() - through.left();
  const double usual = usual_spacing(measured.x);
  const auto steps =
      static_cast<std::size_t>(std::clamp(std::round(length / usual), 7.0, most_points - 1));
  const Mesh grid = Mesh::uniform(through.left(), through.right(), steps);
  Matrix even(measured.components.size());
  for (const double x : grid.edges()) {
    const Components values = through(x);
    for (std::size_t a = 0; a < even.size(); ++a) even[a].push_back(values[a]);
  }

  const Cleaner cleaner(std::move(even));
  // Enough samples of the shortest wave, and of each fade, to be interpolated to round-off.
  const double needed =
      std::max(32 * (cleaner.band.high + cleaner.band.margin), 64 / cleaner.window.margin);
  const double factor = std::min(needed, 2 * most_points / static_cast<double>(steps));
  Samples clean = cleaner.result(std::bit_ceil(static_cast<std::size_t>(std::ceil(factor))));
  clean.complex = measured.complex;
  const double step = length / static_cast<double>(steps);
  for (double& x : clean.x) x = through.left() + x * step;

  const double per_cycle = 2 * std::numbers::pi / step;
  const bool has_gap =
      Mesh(measured.x).widest() > 1.5 * usual && through.uncertainty() > 20 * cleaner.deviation;
  report = {.offsets = cleaner.offsets,
            .lowest_wavenumber = std::max(cleaner.band.low, 0.0) * per_cycle,
            .highest_wavenumber = cleaner.band.high * per_cycle,
            .first_kept = through.left() + cleaner.window.low * step,
            .last_kept = through.left() + cleaner.window.high * step,
            .doubt = has_gap ? through.uncertainty() : 0};
  measure_change(measured, clean, report);
  return clean;
}

}  // namespace shortpulse::harness
