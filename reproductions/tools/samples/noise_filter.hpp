// White noise is spread over all times and frequencies, and a pulse is not. So the pulse is kept
// whole in the band and the window in which it stands out, and faded smoothly beyond them.
#pragma once

#include <algorithm>
#include <cmath>
#include <shortpulse/fourier.hpp>

#include "tools/samples/samples.hpp"

namespace shortpulse::harness {

/// An interval that is kept whole, and is faded out over `margin` on each side.
struct Window {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  double margin = 0;

  void include(double place) {
    low = std::min(low, place);
    high = std::max(high, place);
  }
  double operator()(double place) const {
    return fade(1 + (place - low) / margin) * fade(1 + (high - place) / margin);
  }
};

/// It takes evenly spaced values. Places are counted in samples from the first one, and frequencies
/// in cycles for each sample. Throws InvalidArgument if nothing stands out from the noise.
class NoiseFilter {
 public:
  /// The noise is `colour` times as strong at low frequencies as in the upper half of them. The
  /// offsets are found, unless they are `known`.
  NoiseFilter(Matrix even, double colour, const std::vector<double>& known);

  /// The clean signal within the window, densely enough to be interpolated to round-off.
  [[nodiscard]] Samples result() const;
  /// The share of the frequencies that is kept.
  [[nodiscard]] double passed() const {
    return 2 * (band.high - std::max(band.low, 0.0) + band.margin);
  }

  std::vector<double> offsets;
  double deviation = 0;
  Window band, window;

 private:
  void transform(const Window& through);
  void estimate_noise(double colour);
  void find_band();
  [[nodiscard]] Signal filtered(std::size_t component, std::size_t factor) const;
  void find_window();
  void refine_offsets();

  Matrix values_;
  std::size_t count_, size_, start_;  // the values stand from start_ on in a padded signal
  Window ends_;
  std::vector<Signal> spectra_;
  double weight_ = 0;
};

/// The mean power of white noise that would fill the upper half of a spectrum's frequencies so.
double noise_power(const Signal& spectrum);

}  // namespace shortpulse::harness
