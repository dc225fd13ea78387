#include "plots/plot_data.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <ranges>
#include <shortpulse/detail/fourier.hpp>
#include <span>

#include "plots/waveform.hpp"

namespace shortpulse::harness {
namespace {

constexpr double history_rows = 400;
constexpr double frame_count = 120;
constexpr std::size_t most_profiles = 6;

/// The part of the profile that can be seen, at `least` to `most` places, which follow the mesh.
Curve sample(const Snapshot& now, double least, double most) {
  const Mesh& mesh = now.mesh();
  const Interval extent = extent_of(now, 0.01);
  const auto in_cells = [&](double y) {
    const std::size_t cell = mesh.cell_of(y);
    return static_cast<double>(cell) + (y - mesh.edges()[cell]) / mesh.width(cell);
  };
  const double first = in_cells(extent.left);
  const double last = in_cells(extent.right);
  const double points = std::clamp(2 * now.x.degree() * (last - first), least, most);
  const Mesh places = Mesh::uniform(first, last, static_cast<std::size_t>(points));
  Curve curve{.time = now.time, .fields = Matrix(now.equation.fields.size())};
  for (const double place : places.edges()) {
    const std::size_t cell = std::min(static_cast<std::size_t>(place), mesh.cells() - 1);
    const Point point = now.at(cell, 2 * (place - static_cast<double>(cell)) - 1);
    curve.x.push_back(point.x);
    for (std::size_t f = 0; f < curve.fields.size(); ++f) {
      curve.fields[f].push_back(shown_value(now.equation, point.q, f));
    }
  }
  return curve;
}

/// About `points` of the values over `share` of the top, each the greatest among its neighbours.
Curve thinned(const Grid& grid, const Matrix& fields, double share, std::size_t points) {
  std::size_t first = grid.count;
  std::size_t end = 0;
  for (const auto& values : fields) {
    const auto counts = [least = share * std::ranges::max(values)](double value) {
      return value >= least;
    };
    first = std::min<std::size_t>(first, std::ranges::find_if(values, counts) - values.begin());
    end = std::max<std::size_t>(
        end, values.rend() - std::ranges::find_if(std::views::reverse(values), counts));
  }
  Curve curve{.fields = Matrix(fields.size())};
  for (const std::size_t stride = 1 + (end - first) / points; first + stride <= end;
       first += stride) {
    curve.x.push_back((grid.at(first) + grid.at(first + stride - 1)) / 2);
    for (std::size_t f = 0; f < fields.size(); ++f) {
      curve.fields[f].push_back(std::ranges::max(std::span(fields[f]).subspan(first, stride)));
    }
  }
  return curve;
}

/// |integral of u exp(-ikx) dx|, for a profile that is not folded.
Curve spectrum(const Snapshot& now) {
  constexpr std::size_t points = 1U << 14;
  const Equation& equation = now.equation;
  const Interval extent = extent_of(now, 1e-6);
  const Grid grid{now.x(extent.left), (now.x(extent.right) - now.x(extent.left)) / points, points};
  // Radiation that is cut off at the left end would show as a false tail, so it is faded out there.
  const bool is_cut = !now.periodic && now.time > 0 && extent.left == now.mesh().left();
  std::vector<Signal> signals(equation.fields.size(), Signal(4 * points));
  visit_branches(now, grid, [&](std::size_t i, const Point& point) {
    const double weight = grid.step * (is_cut ? fade(5 * static_cast<double>(i) / points) : 1);
    for (std::size_t f = 0; f < signals.size(); ++f) {
      signals[f][i] = weight * (equation.complex ? std::complex(point.q[2 * f], point.q[2 * f + 1])
                                                 : point.q[f]);
    }
  });
  const double spacing = std::numbers::pi / (2 * points * grid.step);
  const std::size_t negative = equation.complex ? points : 0;
  const Grid wavenumbers{-spacing * static_cast<double>(negative), spacing, negative + points};
  Matrix sizes;
  for (const Signal& signal : signals) {
    const Signal sums = spectrum_of(signal);
    sizes.emplace_back();
    for (std::size_t k = 0; k < wavenumbers.count; ++k)
      sizes.back().push_back(std::abs(sums[(k - negative) % sums.size()]));
  }
  Curve curve = thinned(wavenumbers, sizes, 1e-5, 1500);
  curve.time = now.time;
  return curve;
}

PulseMeasures measures_at(const Snapshot& now, const Laboratory& laboratory, bool with_curves) {
  const Waveform wave = waveform_of(now, laboratory, 1e-4, 24);
  PulseMeasures pulse{wave.distance_mm, wave.duration_fs, wave.peak_w_per_cm2};
  if (with_curves && wave.peak_w_per_cm2 > 0) {
    pulse.intensity = thinned(wave.times_fs, {wave.intensity}, 1e-4, 600);
    pulse.spectrum = thinned(wave.wavenumbers, {wave.spectrum}, 1e-6, 600);
  }
  return pulse;
}

}  // namespace

double shown_value(const Equation& equation, const Components& q, std::size_t field) {
  return equation.complex ? equation.modulus(q, field) : q[field];
}

std::string shown_name(const Equation& equation, std::size_t field) {
  return equation.complex ? "|" + equation.fields[field] + "|" : equation.fields[field];
}

void PlotData::follow(Simulation& simulation, const Case& shown, bool with_frames) {
  const double time = simulation.time();
  const double last = history.empty() ? -HUGE_VAL : history.back()[0];
  if (time > last && (time == shown.end || time >= last + shown.end / history_rows)) {
    auto& row = history.emplace_back(1, time);
    for (const auto& [name, invariant] : simulation.invariants()) {
      row.insert(row.end(), {invariant.value, invariant.drift()});
    }
  }
  // Frames are side steps, so the run is the same with plots and without.
  while (with_frames || shown.laboratory) {
    const auto made = static_cast<double>(std::max(frames.size(), measures.size()));
    const double next = shown.end * (made / frame_count);
    if (next > time || (made > 0 && shown.end == 0)) break;
    const Snapshot then = simulation.snapshot(next);
    if (with_frames) frames.push_back(sample(then, 600, 2400));
    if (shown.laboratory) measures.push_back(measures_at(then, *shown.laboratory, with_frames));
  }
}

void PlotData::keep_profile(const Snapshot& now, const Case& shown, std::size_t index) {
  const std::size_t last = shown.outputs.size() - 1;
  const std::size_t stride = 1 + (last == 0 ? 0 : (last - 1) / (most_profiles - 1));
  if (index % stride != 0 && index != last) return;
  profiles.push_back(sample(now, 3000, 12000));
  if (!is_folded(now)) spectra.push_back(spectrum(now));
}

}  // namespace shortpulse::harness
