#include "tools/plots/plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/output/print.hpp"

namespace shortpulse::harness {
namespace {

Plot curves_plot(const std::string& name, const std::vector<Curve>& curves, const UserCase& shown,
                 bool spectra) {
  Figure figure{name};
  for (std::size_t f = 0; f < shown.equation.fields.size(); ++f) {
    const std::string label = spectra ? "|Fourier transform of " + shown.equation.fields[f] + "|"
                                      : shown_name(shown.equation, f);
    Panel panel{f == 0 ? shown.title : "", {spectra ? "k" : "x"}, {label, spectra}};
    for (const Curve& curve : curves) {
      panel.series.push_back({.label = fmt::format("t = {:g}", curve.time),
                              .x = curve.x,
                              .y = curve.fields[f],
                              .colour = panel.series.size()});
    }
    figure.panels.push_back(std::move(panel));
  }
  return to_plot(figure);
}

Plot invariants_plot(const PlotData& data, const UserCase& shown, const Names& invariants) {
  Panel panel{shown.title, {"t"}, {"|drift|, net of boundary flux", true}};
  for (std::size_t i = 0; i < invariants.size(); ++i) {
    Series series{.label = invariants[i], .colour = i};
    for (const auto& row : data.history) {
      series.x.push_back(row[0]);
      series.y.push_back(std::max(std::abs(row[2 + 2 * i]), 1e-17));
    }
    panel.series.push_back(std::move(series));
  }
  return to_plot({"invariants", 1, {panel}});
}

/// The samples of a measurement, over the pulse that cleaning made of them.
Plot samples_plot(const Trace& trace, const UserCase& shown) {
  Figure figure{"samples"};
  const bool intensity = !trace.measured.intensities.empty();
  const Names names =
      intensity ? shown.equation.fields
                : Equation{.fields = shown.equation.fields, .complex = trace.clean.complex}
                      .component_names();
  const auto value = [&](const Samples& samples, std::size_t a, std::size_t i) {
    if (!intensity) return samples.components[a][i];
    if (!samples.intensities.empty()) return samples.intensities[a][i];
    return std::norm(std::complex(samples.components[2 * a][i], samples.components[2 * a + 1][i]));
  };
  for (std::size_t a = 0; a < names.size(); ++a) {
    Series measured{
        .label = "the samples, less their offset", .style = Series::Style::specks, .colour = 7};
    Series clean{.label = "the pulse that was used"};
    const auto take = [&](const Samples& samples, double offset, Series& series) {
      for (std::size_t i = 0; i < samples.x.size(); i += 1 + samples.x.size() / 20'000) {
        series.x.push_back(samples.x[i] - (shown.laboratory ? shown.laboratory->origin_fs : 0));
        series.y.push_back(value(samples, a, i) - offset);
      }
    };
    take(trace.measured, trace.cleaning.offsets[a], measured);
    take(trace.clean, 0, clean);
    figure.panels.push_back(
        {a == 0 ? shown.title : "",
         {shown.laboratory ? time_label(*shown.laboratory) : "x"},
         {(intensity ? "the intensity of " : "") + names[a] + ", in the file's units"},
         {measured, clean}});
  }
  return to_plot(figure);
}

}  // namespace

std::vector<Plot> run_plots(const PlotData& data, const UserCase& shown, const Names& invariants,
                            std::optional<double> fold_time) {
  std::vector<Plot> plots;
  if (shown.laboratory) plots = laboratory_plots(data, shown, fold_time.value_or(HUGE_VAL));
  if (shown.samples.trace) plots.push_back(samples_plot(*shown.samples.trace, shown));
  if (!data.profiles.empty()) plots.push_back(curves_plot("profiles", data.profiles, shown, false));
  if (!data.spectra.empty() && !shown.laboratory)
    plots.push_back(curves_plot("spectrum", data.spectra, shown, true));
  if (data.history.size() > 1) plots.push_back(invariants_plot(data, shown, invariants));
  if (data.frames.size() > 1) {
    plots.push_back(spacetime_plot(data.frames, shown));
    if (shown.output.animation) plots.push_back(animation(data.frames, shown));
  }
  return plots;
}

}  // namespace shortpulse::harness
