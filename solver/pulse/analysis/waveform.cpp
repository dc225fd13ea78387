#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <mutex>
#include <numbers>
#include <shortpulse/fourier.hpp>
#include <shortpulse/waveform.hpp>

#include "dg/core/crossings.hpp"
#include "dg/core/require.hpp"
#include "dg/core/roots.hpp"

namespace shortpulse {

using namespace detail;
using std::numbers::pi;

namespace {

/// If the top quarter of the wavenumbers adds up to this share of the peak, what lies beyond them
/// is about ten times less.
constexpr double resolved_tail = 1e-4;
/// Faint waves may lengthen the samples to this many, or to four times those of the pulse proper.
constexpr double roomy_samples = 1U << 17;

/// A field along x, and how it is to be sampled.
struct Source {
  std::function<Signal(std::span<const double> x)> sample;
  Interval span;
  double step = 0;
  bool complex = false;
  bool periodic = false;
  bool is_cut = false;  ///< whether waves are leaving at the left end
};

std::vector<double> evenly(double first, double step, std::size_t count) {
  std::vector<double> places(count);
  for (std::size_t i = 0; i < count; ++i) places[i] = first + static_cast<double>(i) * step;
  return places;
}

std::vector<double> places_in(const Source& source, const WaveformRequest& request) {
  const auto [left, right] = source.span;
  if (source.periodic) {
    const auto count = std::bit_ceil(static_cast<std::size_t>((right - left) / source.step) + 1);
    return evenly(left, (right - left) / static_cast<double>(count), count);
  }
  const double first =
      request.origin + source.step * std::ceil((left - request.origin) / source.step);
  return evenly(first, source.step,
                static_cast<std::size_t>(std::max((right - first) / source.step, 2.0)));
}

double largest_in(std::span<const std::complex<double>> values) {
  return std::abs(std::ranges::max(values, {}, [](auto value) { return std::norm(value); }));
}

/// A cut would show as a false tail in the spectrum, so the fifth of the way from it to the peak is
/// faded out. Returns the largest modulus there.
double fade_left_end(Signal& values) {
  const auto top =
      std::ranges::max_element(values, {}, [](auto value) { return std::norm(value); });
  const auto faded = std::span(values).first(1 + (top - values.begin()) / 5);
  const double largest = largest_in(faded);
  for (std::size_t i = 0; i < faded.size(); ++i)
    faded[i] *= fade(static_cast<double>(i) / static_cast<double>(faded.size()));
  return largest;
}

double tail_of(const Signal& sums) {
  double tail = 0;
  for (std::size_t k = 3 * sums.size() / 8; k <= 5 * sums.size() / 8; ++k)
    tail += std::sqrt(std::norm(sums[k]));
  return tail / static_cast<double>(sums.size());
}

/// What the Hilbert transform multiplies a spectrum by, over -i. Its kernel is that of the infinite
/// line, 2 / (pi n) at odd n, since a periodic one would be wrong for a pulse whose mean is not
/// zero.
const std::vector<double>& line_multiplier(std::size_t size) {
  static std::mutex mutex;
  static std::map<std::size_t, std::vector<double>> known;
  const std::lock_guard lock(mutex);
  std::vector<double>& multiplier = known[size];
  if (!multiplier.empty()) return multiplier;
  std::vector<double> kernel(size);
  for (std::size_t n = 1; n < size; n += 2)
    kernel[n] = 2 / (pi * cycles_of(n, size) * static_cast<double>(size));
  const Signal sums = spectrum_of(kernel);
  for (std::size_t k = 0; k < size / 2; ++k) multiplier.push_back(-sums[k].imag());
  return multiplier;
}

/// Makes the real values u, whose spectrum is `sums`, into u + i H u.
void make_analytic(Signal& values, Signal sums, bool periodic) {
  const std::size_t half = sums.size() / 2;
  const std::vector<double>& multiplier =
      periodic ? std::vector(half, 1.0) : line_multiplier(sums.size());
  sums[0] = sums[half] = 0;
  for (std::size_t k = 1; k < half; ++k)
    sums[k] = multiplier[k] * std::complex(sums[k].imag(), -sums[k].real());
  const std::vector<double> transform = real_signal_of(sums);
  for (std::size_t i = 0; i < values.size(); ++i) values[i].imag(transform[i]);
}

Signal padded_spectrum(const Signal& values, std::size_t size, bool complex) {
  if (complex) {
    Signal padded = values;
    padded.resize(size);
    return spectrum_of(padded);
  }
  std::vector<double> padded(size);
  std::ranges::transform(values, padded.begin(), [](auto value) { return value.real(); });
  return spectrum_of(padded);
}

/// The squared envelope at any place, counted in samples, by interpolation of the signal.
double intensity_at(const Signal& signal, double place) {
  const int count = static_cast<int>(std::min<std::size_t>(signal.size(), 12));
  const auto first = std::clamp<long>(std::lround(place - 5.5), 0, std::ssize(signal) - count);
  std::complex<double> sum;
  for (int i = 0; i < count; ++i) {
    double weight = 1;
    for (int j = 0; j < count; ++j)
      weight *= i == j ? 1 : (place - static_cast<double>(first + j)) / (i - j);
    sum += weight * signal[first + i];
  }
  return std::norm(sum);
}

/// Finds the peak and the width, in samples, between the samples too.
void measure(const Signal& signal, Waveform& wave) {
  const auto last = std::ssize(signal) - 1;
  const auto sampled = [&](long i) { return std::norm(signal[std::clamp<long>(i, 0, last)]); };
  // By a parabola, for a local maximum; otherwise the sample itself.
  const auto rough_top = [&](long i) {
    const double bend = 2 * sampled(i) - sampled(i - 1) - sampled(i + 1);
    const double lean = sampled(i + 1) - sampled(i - 1);
    return sampled(i) + (std::abs(lean) < bend ? lean * lean / (8 * bend) : 0);
  };
  const auto top_near = [&](long i) {
    const auto [place, depth] = find_minimum([&](double at) { return -intensity_at(signal, at); },
                                             static_cast<double>(std::max(i - 1, 0L)),
                                             static_cast<double>(std::min(i + 1, last)));
    return std::pair(place, -depth);
  };
  long tallest = 0;
  double height = 0;
  for (long i = 0; i <= last; ++i) {
    if (sampled(i) > height / 2 && rough_top(i) > height)
      std::tie(tallest, height) = std::pair(i, rough_top(i));
  }
  const double level = top_near(tallest).second / 2;
  const auto edge = [&](long i, long inwards) {
    for (; i != tallest && (sampled(i) < level / 2 || rough_top(i) < level); i += inwards) {
    }
    const double inner = sampled(i) >= level ? static_cast<double>(i) : top_near(i).first;
    const auto outer = static_cast<double>(std::clamp(i - inwards, 0L, last));
    return find_root([&](double at) { return intensity_at(signal, at) - level; },
                     std::min(inner, outer), std::max(inner, outer), 1e-9);
  };
  wave.peak = std::sqrt(2 * level);
  wave.width = edge(last, -1) - edge(0, 1);
}

void analyse(const Source& source, const WaveformRequest& request, Waveform& wave) {
  Signal values;
  Signal sums;
  std::size_t stride = 1;
  double step = wave.x[1] - wave.x[0];
  for (;; stride *= 2, step /= 2) {
    values = source.sample(evenly(wave.x[0], step, stride * wave.x.size()));
    const double largest = largest_in(values);
    if (source.is_cut) wave.left_out = std::max(wave.left_out, fade_left_end(values) / largest);
    const std::size_t least = std::bit_ceil((source.periodic ? 1 : 2) * values.size());
    const std::size_t wanted = source.periodic ? 0 : std::bit_ceil(request.padding * values.size());
    sums = padded_spectrum(
        values, std::max(least, std::min(wanted, std::bit_floor(request.longest_transform))),
        source.complex);
    wave.is_resolved = tail_of(sums) <= resolved_tail * largest;
    if (wave.is_resolved || 2 * values.size() > request.most_samples ||
        2 * least > request.longest_transform)
      break;
  }
  const std::size_t size = sums.size();
  const std::size_t negative = source.complex ? size / 2 : 0;
  const double spacing = 2 * pi / (step * static_cast<double>(size));
  if (request.with_spectrum)
    wave.k = evenly(-spacing * static_cast<double>(negative), spacing, negative + size / 2);
  for (std::size_t i = 0; i < wave.k.size(); ++i)
    wave.spectrum.push_back(sums[(i - negative) % size] * std::polar(step, -wave.k[i] * wave.x[0]));

  if (!source.complex) make_analytic(values, std::move(sums), source.periodic);
  for (std::size_t i = 0; i < values.size(); i += stride)
    wave.envelope.push_back(std::sqrt(std::norm(values[i])));
  measure(values, wave);
  wave.width *= step;
}

void require_sound(const WaveformRequest& request, const Equation& equation) {
  require(request.field < equation.fields.size(), equation.name, " has no field number ",
          request.field);
  require(request.share > 0 && request.share < 1 && request.step >= 0 &&
              std::isfinite(request.step + request.origin),
          "the share must be between 0 and 1, and the step finite and not negative");
}

/// A step that puts a sample on each mode of the widest cell within the pulse proper.
double step_for(const Snapshot& now) {
  const auto [left, right] = now.extent(0.1);
  double widest = 0;
  for (std::size_t j = now.mesh().cell_of(left); j <= now.mesh().cell_of(right); ++j)
    widest = std::max(widest, std::abs(now.rho.modes(j)[0]) * now.mesh().width(j));
  return std::min(widest / (now.x.degree() + 2), std::abs(now.x(right) - now.x(left)) / 256);
}

}  // namespace

Waveform waveform(const Snapshot& now, const WaveformRequest& request) {
  require_sound(request, now.equation);
  const bool complex = now.equation.complex;
  const auto sample = [&](std::span<const double> x) {
    Signal values(x.size());
    std::vector<double> part;
    visit_crossings(now.x, x, [&](std::size_t cell, std::size_t first, std::span<const double> xi) {
      part.resize(xi.size());
      values_at(now.q[complex ? 2 * request.field : request.field], cell, xi, part);
      std::ranges::copy(part, &values[first]);
      if (complex) values_at(now.q[2 * request.field + 1], cell, xi, part);
      for (std::size_t i = 0; complex && i < xi.size(); ++i) values[first + i].imag(part[i]);
    });
    return values;
  };
  const auto span_of = [&](double share) {
    const auto [left, right] = now.extent(share);
    return Interval{now.x(left), now.x(right)};
  };
  const auto length = [](Interval span) { return span.right - span.left; };
  Source source{sample, span_of(request.share), request.step > 0 ? request.step : step_for(now),
                complex, now.periodic};
  Waveform wave{.left_out = request.share};
  const double room = std::min(std::max(roomy_samples * source.step, 4 * length(span_of(1e-2))),
                               static_cast<double>(request.most_samples) * source.step);
  while (length(source.span) > room && wave.left_out < 0.1)
    source.span = span_of(wave.left_out *= 3);
  if (request.step == 0)
    source.step =
        std::max(source.step, length(source.span) / static_cast<double>(request.most_samples));
  require(length(source.span) < 1e8 * source.step,
          "the step is too small for the length of the pulse");
  source.is_cut = !now.periodic && now.time > 0 && source.span.left == now.x(now.mesh().left());
  wave.x = places_in(source, request);
  if (!now.is_folded()) analyse(source, request, wave);
  return wave;
}

Waveform waveform(const Pulse& pulse, const WaveformRequest& request) {
  require_sound(request, pulse.equation());
  const bool complex = pulse.equation().complex;
  const auto sample = [&](std::span<const double> x) {
    Signal values;
    for (const double place : x) {
      const Components q = pulse(place);
      values.push_back(complex ? std::complex(q[2 * request.field], q[2 * request.field + 1])
                               : q[request.field]);
    }
    return values;
  };
  const double length = pulse.right() - pulse.left();
  const double samples = std::clamp(8 * pulse.wavenumber() * length, 4096.0,
                                    std::max(4096.0, static_cast<double>(request.most_samples)));
  const Source source{sample,
                      {pulse.left(), pulse.right()},
                      request.step > 0 ? request.step : length / samples,
                      complex};
  Waveform wave{.x = places_in(source, request)};
  analyse(source, request, wave);
  return wave;
}

}  // namespace shortpulse
