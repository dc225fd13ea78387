// From a measurement to even samples for the filter, and from its result to what is still
// uncertain.
#include "tools/samples/cleaning.hpp"

#include <bit>
#include <numbers>
#include <numeric>
#include <random>
#include <shortpulse/pulse.hpp>
#include <span>
#include <tuple>

#include "tools/samples/noise_filter.hpp"

namespace shortpulse::harness {
namespace {

/// Noise stays within this many standard deviations, over a whole pulse.
constexpr double extreme_noise = 4.5;

Pulse pulse_of(const Samples& samples) {
  if (samples.components.size() == 1) return {equation("sp"), samples.x, samples.components};
  return {holder_of(samples), samples.x, samples.components};
}

/// Straight lines between the samples, which unlike higher degrees never amplify their noise.
std::vector<double> joined_up(const Mesh& places, const std::vector<double>& values,
                              const Mesh& grid) {
  std::vector<double> even;
  for (const double x : grid.edges()) {
    const std::size_t j = places.cell_of(x);
    even.push_back(std::lerp(values[j], values[j + 1], (x - places.edges()[j]) / places.width(j)));
  }
  return even;
}

/// Those lines smooth the noise at high frequencies, where its level is measured, and uneven
/// weights raise it at low ones. This is the ratio of the two, from a trial with noise of unit
/// size.
double colour_of(const Mesh& places, const Mesh& grid) {
  std::mt19937 random;  // its raw numbers are the same in every standard library
  std::vector<double> noise(places.edges().size());
  for (double& value : noise) value = random() % 2 == 0 ? 1 : -1;
  const std::vector<double> even = joined_up(places, noise, grid);
  Signal signal(even.begin(), even.end());
  signal.resize(std::bit_ceil(signal.size()));
  double low_power = 0;
  for (std::size_t j = 1; j < places.cells(); ++j)
    low_power += std::pow((places.width(j - 1) + places.width(j)) / (2 * grid.width(0)), 2);
  return std::sqrt(low_power / noise_power(spectrum_of(signal)));
}

Samples placed_on(const Mesh& grid, Samples clean, bool complex) {
  for (double& x : clean.x) x = grid.left() + x * grid.length() / static_cast<double>(grid.cells());
  clean.complex = complex;
  return clean;
}

/// Whether each is at its place on an even grid, but for rounding in x. Equal spacings would not
/// tell: over a million samples, a slight excess adds up to whole cells.
bool is_even(const std::vector<double>& x) {
  const Mesh grid = Mesh::uniform(x.front(), x.back(), x.size() - 1);
  return std::ranges::equal(x, grid.edges(), [&](double own, double even) {
    return std::abs(own - even) < 0.05 * grid.width(0);
  });
}

/// Uneven samples are joined up by straight lines, and then, again and again, only what the clean
/// pulse so far leaves of them is. So the lines' own error dies away.
NoiseFilter filter_for(const Samples& measured, const Mesh& grid,
                       const std::vector<double>& offsets) {
  const Mesh places(measured.x);
  Matrix even(measured.components.size());
  if (is_even(measured.x)) {
    const Pulse through = pulse_of(measured);
    for (const double x : grid.edges()) {
      const Components values = through(x);
      for (std::size_t a = 0; a < even.size(); ++a) even[a].push_back(values[a]);
    }
    return {std::move(even), 1, offsets};
  }
  const double colour = colour_of(places, grid);
  const int rounds =
      static_cast<int>(std::clamp(1e6 / static_cast<double>(grid.cells()), 2.0, 12.0));
  std::optional<Pulse> clean;
  for (int round = 0;; ++round) {
    for (std::size_t a = 0; a < even.size(); ++a) {
      std::vector<double> rest = measured.components[a];
      for (std::size_t i = 0; clean && i < rest.size(); ++i) rest[i] -= (*clean)(measured.x[i])[a];
      even[a] = joined_up(places, rest, grid);
      for (std::size_t i = 0; clean && i < even[a].size(); ++i)
        even[a][i] += (*clean)(grid.edges()[i])[a];
    }
    NoiseFilter filter(even, colour, offsets);
    if (round == rounds) return filter;
    clean = pulse_of(placed_on(grid, filter.result(), measured.complex));
  }
}

/// How far an offset may be out because the samples still rise or fall at both ends. It carries on
/// the steps between the means of the outer three tenths, as for a tail that falls as a power.
double unsettled_level(std::span<const double> values, double noise) {
  const std::size_t count = std::max<std::size_t>(values.size() / 10, 2);
  const auto rest_at = [&](auto end) {
    std::array<double, 3> means{};
    for (double& mean : means) {
      mean = std::reduce(end, end + count) / static_cast<double>(count);
      end += count;
    }
    const double step = std::abs(means[1] - means[0]) -
                        extreme_noise * noise * std::sqrt(2.0 / static_cast<double>(count));
    const double ratio = std::min(step / std::abs(means[2] - means[1]), 0.75);
    return step > 0 ? 3 * step * ratio / (1 - ratio) : 0;
  };
  return std::min(rest_at(values.begin()), rest_at(values.rbegin()));
}

void measure_change(const Samples& measured, const Pulse& pulse, Cleaning& report) {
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

/// Where samples are further apart than half the shortest wave, they do not fix the pulse. Returns
/// the widest spacing within the pulse that is less than that.
double look_for_gaps(const Samples& measured, const Pulse& pulse, Cleaning& report) {
  const Mesh places(measured.x);
  double widest = 0;
  for (std::size_t j = 0; j < places.cells(); ++j) {
    if (places.point(j, 1) < pulse.left() || places.point(j, -1) > pulse.right()) continue;
    if (places.width(j) * report.highest_wavenumber < std::numbers::pi ||
        places.widest() < 1.5 * places.narrowest()) {
      widest = std::max(widest, places.width(j));
      continue;
    }
    for (const double xi : {-2.0, -1.5, -1.0, 0.0, 1.0, 1.5, 2.0}) {
      const double size = 2 * pulse.equation().largest_modulus(pulse(places.point(j, xi)));
      report.uncertainty = std::max(report.uncertainty, size);
      if (size > std::max(report.doubt, 4 * extreme_noise * report.noise))
        std::tie(report.doubt, report.doubted) = std::pair(size, places.point(j, 0));
    }
  }
  return widest;
}

Samples cleaned_linearly(const Samples& measured, Cleaning& report,
                         const std::vector<double>& offsets) {
  constexpr double most_steps = (1U << 20) - 1;
  const double length = measured.x.back() - measured.x.front();
  const double steps = is_even(measured.x) ? static_cast<double>(measured.x.size() - 1)
                                           : std::round(length / median_spacing(measured.x));
  const Mesh grid = Mesh::uniform(measured.x.front(), measured.x.back(),
                                  static_cast<std::size_t>(std::clamp(steps, 7.0, most_steps)));
  const NoiseFilter filter = filter_for(measured, grid, offsets);
  Samples clean = placed_on(grid, filter.result(), measured.complex);
  const double step = grid.width(0);
  const double per_cycle = 2 * std::numbers::pi / step;
  report = {.offsets = filter.offsets,
            .lowest_wavenumber = std::max(filter.band.low, 0.0) * per_cycle,
            .highest_wavenumber = filter.band.high * per_cycle,
            .first_kept = grid.left() + filter.window.low * step,
            .last_kept = grid.left() + filter.window.high * step};
  const Pulse pulse = pulse_of(clean);
  measure_change(measured, pulse, report);

  double unsettled = 0;
  for (const auto& component : measured.components)
    unsettled = std::max(unsettled, offsets.empty() ? unsettled_level(component, report.noise) : 0);
  if (unsettled > 0.01 * pulse.peak() + report.noise) report.doubt_of_offset = unsettled;
  // The noise that is kept is greatest where the samples are sparsest.
  const double sparseness = std::max(look_for_gaps(measured, pulse, report) / step, 1.0);
  const double beyond_noise =
      unsettled + std::max(report.largest_change - extreme_noise * report.noise, 0.0);
  report.kept_noise = report.noise * std::sqrt(filter.passed() * sparseness);
  // A tail that was too weak to stand out from that noise is lost, and is of the same size.
  report.uncertainty += 1.5 * extreme_noise * report.kept_noise + beyond_noise;
  report.kept_noise += beyond_noise;
  return clean;
}

/// The square root of a clean intensity. Under `floor` that is mostly noise, so beyond the
/// outermost places over it, the modulus falls on as it did just inside them.
std::vector<double> modulus_from(const Samples& intensity, double floor,
                                 const std::vector<double>& places) {
  const Pulse pulse = pulse_of(intensity);
  const std::vector<double>& values = intensity.components.front();
  floor = std::min(floor, pulse.peak() / 8);
  const auto tail_from = [&](const auto& begin, const auto& end, const auto& x) {
    const auto edge = std::find_if(begin, end, [&](double value) { return value > floor; });
    const auto inner = std::find_if(edge, end, [&](double value) { return value > 4 * floor; });
    const double place = x[edge - begin];
    return std::tuple(
        place, *edge,
        inner == edge ? HUGE_VAL : std::log(*inner / *edge) / std::abs(x[inner - begin] - place));
  };
  const auto [first, at_first, rise] = tail_from(values.begin(), values.end(), intensity.x.begin());
  const auto [last, at_last, fall] =
      tail_from(values.rbegin(), values.rend(), intensity.x.rbegin());
  std::vector<double> moduli;
  for (const double x : places) {
    double squared = std::max(pulse(x)[0], 0.0);
    if (x > last) squared = at_last * std::exp(fall * (last - x));
    if (x < first) squared = at_first * std::exp(rise * (x - first));
    moduli.push_back(std::sqrt(squared));
  }
  return moduli;
}

/// The offset and the noise are the intensity's, so they are taken off before its square root.
Samples cleaned_intensity(const Samples& measured, Cleaning& report,
                          const std::vector<double>& known) {
  Samples field{.x = measured.x, .complex = true};
  std::vector<double> offsets;
  Cleaning worst;
  double peak = 0;
  double doubt_of_offset = 0;
  for (std::size_t f = 0; f < measured.intensities.size(); ++f) {
    const Samples clean = cleaned_linearly({measured.x, {measured.intensities[f]}}, report,
                                           known.empty() ? known : std::vector{known[f]});
    const std::vector<double> moduli =
        modulus_from(clean, extreme_noise * report.kept_noise, measured.x);
    field.components.resize(2 * f + 2);
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      field.components[2 * f].push_back(moduli[i] * std::cos(measured.phases[f][i]));
      field.components[2 * f + 1].push_back(moduli[i] * std::sin(measured.phases[f][i]));
    }
    offsets.push_back(report.offsets.front());
    doubt_of_offset = std::max(doubt_of_offset, report.doubt_of_offset);
    peak = std::max(peak, std::ranges::max(moduli));
    if (report.uncertainty >= worst.uncertainty) worst = report;
  }
  // A second pass smooths the joins of the tails, and the phase's own noise.
  Samples clean = cleaned_linearly(field, report, std::vector<double>(field.components.size()));
  worst.offsets = offsets;
  worst.doubt_of_offset = doubt_of_offset;
  worst.in_field = 1 / (2 * peak);
  worst.doubt = std::max(std::sqrt(worst.doubt), report.doubt);
  worst.kept_noise = std::sqrt(worst.kept_noise) / 2 + report.kept_noise;
  worst.uncertainty = std::sqrt(worst.uncertainty) + report.uncertainty;
  report = worst;
  return clean;
}

}  // namespace

Samples cleaned(const Samples& measured, Cleaning& report, const std::vector<double>& offsets) {
  return measured.intensities.empty() ? cleaned_linearly(measured, report, offsets)
                                      : cleaned_intensity(measured, report, offsets);
}

}  // namespace shortpulse::harness
