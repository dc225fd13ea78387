#include "tools/plots/plot_data.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <set>
#include <shortpulse/waveform.hpp>
#include <utility>

namespace shortpulse::harness {
namespace {

constexpr double history_rows = 400;
constexpr double frame_count = 120;
constexpr std::size_t most_profiles = 6;

/// The part of the profile that can be seen, at `least` to `most` places, which follow the mesh.
Curve sample(const Snapshot& now, double least, double most) {
  const Mesh& mesh = now.mesh();
  const Interval extent = now.extent(0.01);
  const auto in_cells = [&](double y) {
    const std::size_t cell = mesh.cell_of(y);
    return static_cast<double>(cell) + (y - mesh.edges()[cell]) / mesh.width(cell);
  };
  const double first = in_cells(extent.left);
  const double last = in_cells(extent.right);
  const double points = std::max(2 * now.x.degree() * (last - first), least);
  const Mesh places = Mesh::uniform(first, last, static_cast<std::size_t>(points));
  Curve curve{.time = now.time, .fields = Matrix(now.equation.fields.size())};
  // Of too many places it keeps each group's crest and trough, since every so many would alias.
  const std::size_t group = points <= most ? 1 : 1 + static_cast<std::size_t>(2 * points / most);
  std::vector<Point> found;
  const auto height = [&](const Point& point) { return shown_value(now.equation, point.q, 0); };
  for (const double& place : places.edges()) {
    const std::size_t cell = std::min(static_cast<std::size_t>(place), mesh.cells() - 1);
    found.push_back(now.at(cell, 2 * (place - static_cast<double>(cell)) - 1));
    if (found.size() < group && &place != &places.edges().back()) continue;
    const auto [trough, crest] = std::ranges::minmax_element(found, {}, height);
    for (const auto point : std::set{trough, crest}) {
      curve.x.push_back(point->x);
      for (std::size_t f = 0; f < curve.fields.size(); ++f)
        curve.fields[f].push_back(shown_value(now.equation, point->q, f));
    }
    found.clear();
  }
  return curve;
}

/// About `points` of the values, from the stretch on which they are over `share` of their top.
Curve thinned(const std::vector<double>& x, const std::vector<double>& values, double share,
              std::size_t points) {
  const auto counts = [least = share * std::ranges::max(values)](double one) {
    return one >= least;
  };
  const std::size_t first = std::ranges::find_if(values, counts) - values.begin();
  const std::size_t end = values.rend() - std::ranges::find_if(std::views::reverse(values), counts);
  Curve curve{.fields = Matrix(1)};
  for (std::size_t i = first; i < end; i += 1 + (end - first) / points) {
    curve.x.push_back(x[i]);
    curve.fields[0].push_back(values[i]);
  }
  return curve;
}

template <class Item>
std::vector<double> each(const std::vector<Item>& items, const auto& function) {
  std::vector<double> results(items.size());
  std::ranges::transform(items, results.begin(), function);
  return results;
}

/// The modulus of each field's spectrum, at the wavenumbers at which the first one's counts.
Curve spectra_of(const Snapshot& now) {
  Curve curve;
  for (std::size_t f = 0; f < now.equation.fields.size(); ++f) {
    const Waveform wave = waveform(now, {.field = f,
                                         .share = 1e-6,
                                         .padding = 8,
                                         .most_samples = 1U << 19,
                                         .longest_transform = 1U << 18});
    auto sizes = each(wave.spectrum, [](auto value) { return std::sqrt(std::norm(value)); });
    // Near a fold the samples miss the shortest waves, which then falsify the top wavenumbers.
    for (std::size_t i = 0; !wave.is_resolved && i < sizes.size(); ++i) {
      if (std::abs(wave.k[i]) > wave.k.back() / 4) sizes[i] = 0;
    }
    if (f == 0) curve = thinned(wave.k, sizes, 1e-5, 3000);
    curve.fields.resize(f + 1);
    curve.fields[f] = each(curve.x, [&](double k) {
      const auto index =
          static_cast<std::size_t>(std::lround((k - wave.k[0]) / (wave.k[1] - wave.k[0])));
      return index < sizes.size() ? sizes[index] : 0;
    });
  }
  curve.time = now.time;
  return curve;
}

PulseMeasures measures_at(const Snapshot& now, const Laboratory& laboratory, bool with_curves) {
  WaveformRequest request = Laboratory::sampling(now.time, 16);
  request.share = 1e-4;
  request.with_spectrum = with_curves;
  const Waveform wave = waveform(now, request);
  PulseMeasures pulse{now.time * laboratory.scales.length_mm(),
                      wave.width / laboratory.scales.carrier_per_fs(),
                      laboratory.intensity(wave.peak)};
  pulse.is_resolved = wave.is_resolved || wave.envelope.empty();
  if (!with_curves || wave.envelope.empty()) return pulse;
  pulse.intensity = thinned(
      each(wave.x, [&](double x) { return laboratory.time_fs(x, now.time); }),
      each(wave.envelope, [&](double size) { return laboratory.intensity(size); }), 1e-4, 600);
  std::ranges::reverse(pulse.intensity.x);
  std::ranges::reverse(pulse.intensity.fields[0]);
  pulse.spectrum =
      thinned(wave.k, each(wave.spectrum, [&](auto value) { return laboratory.fluence(value); }),
              1e-6, 600);
  return pulse;
}

void extend_history(Matrix& history, Simulation& simulation, const UserCase& shown) {
  const double time = simulation.time();
  const double last = history.empty() ? -HUGE_VAL : history.back()[0];
  if (time > last && (time == shown.end || time >= last + shown.end / history_rows)) {
    auto& row = history.emplace_back(1, time);
    for (const auto& [name, invariant] : simulation.invariants()) {
      row.insert(row.end(), {invariant.value, invariant.drift()});
    }
  }
}

}  // namespace

void PlotData::follow(Simulation& simulation, const UserCase& shown, bool with_frames) {
  const double time = simulation.time();
  extend_history(history, simulation, shown);
  // Frames are side steps, so the run is the same with plots and without.
  while (with_frames || shown.laboratory) {
    const auto made =
        static_cast<double>(std::max(frames.size(), measures.size()) + pending.size());
    const double next = shown.end * (made / frame_count);
    if (next > time || (made > 0 && shown.end == 0)) break;
    if (!shown.adapts_mesh()) catch_up();
    const bool beyond_fold =
        shown.laboratory && next < shown.end &&
        (shown.adapts_mesh() ? simulation.fold_time().value_or(HUGE_VAL) <= next
                             : !measures.empty() && measures.back().peak_w_per_cm2 == 0);
    const auto station = pending.emplace_back(std::make_shared<Station>());
    if (beyond_fold) station->measures = {next * shown.laboratory->scales.length_mm()};
    const bool measured = shown.laboratory && !beyond_fold;
    if (!with_frames && !measured) continue;
    tasks->add([=, &shown, look = simulation.deferred_snapshot(next)] {
      const Snapshot then = look();
      if (with_frames) station->frame = sample(then, 600, 2400);
      if (measured) station->measures = measures_at(then, *shown.laboratory, with_frames);
    });
  }
}

void PlotData::catch_up() {
  tasks->finish();
  for (const auto& station : std::exchange(pending, {})) {
    if (station->frame) frames.push_back(std::move(*station->frame));
    if (station->measures) measures.push_back(std::move(*station->measures));
  }
}

void PlotData::keep_profile(const Snapshot& now, const UserCase& shown, std::size_t index) {
  const std::size_t last = shown.outputs.size() - 1;
  const std::size_t stride = 1 + (last == 0 ? 0 : (last - 1) / (most_profiles - 1));
  if (index % stride != 0 && index != last) return;
  profiles.push_back(sample(now, 3000, 12000));
  if (!now.is_folded()) spectra.push_back(spectra_of(now));
}

}  // namespace shortpulse::harness
