// The pictures of a physical case.
#include <algorithm>
#include <cmath>

#include "common/io/failure.hpp"
#include "common/output/print.hpp"
#include "common/output/raster.hpp"
#include "tools/plots/plots.hpp"

namespace shortpulse::harness {
namespace {

constexpr double decibels_shown = 50;

double in_decibels(double power, double top) {
  return power > 0 ? std::max(10 * std::log10(power / top), -decibels_shown - 1)
                   : -decibels_shown - 1;
}

struct Visible {
  Range range{HUGE_VAL, -HUGE_VAL};
  double top = 0;
};

/// Where any curve is over `share` of its own top.
Visible visible(const std::vector<PulseMeasures>& measures, Curve PulseMeasures::* member,
                double share) {
  Visible found;
  for (const PulseMeasures& pulse : measures) {
    const Curve& curve = pulse.*member;
    if (curve.x.empty()) continue;
    const double top = std::ranges::max(curve.fields.front());
    found.top = std::max(found.top, top);
    for (std::size_t i = 0; i < curve.x.size(); ++i) {
      if (curve.fields.front()[i] < share * top) continue;
      found.range = {std::min(found.range.low, curve.x[i]), std::max(found.range.high, curve.x[i])};
    }
  }
  return found;
}

/// A round step between tics that leaves room for long numbers.
double tic_step(double length) {
  const double power = std::pow(10, std::floor(std::log10(length / 6)));
  if (length > 30 * power) return 10 * power;
  return power * (length > 12 * power ? 5 : 2);
}

Plot propagation_plot(const std::vector<PulseMeasures>& measures, const UserCase& shown,
                      double fold_mm) {
  constexpr std::size_t columns = 480;
  const Laboratory& laboratory = *shown.laboratory;
  const Visible times = visible(measures, &PulseMeasures::intensity, 3e-3);
  const Visible waves = visible(measures, &PulseMeasures::spectrum, 1e-4);
  std::string data =
      "# z/mm, time/fs, intensity/(GW/cm^2), frequency/THz, spectrum/dB; NaN beyond the first "
      "fold\n";
  for (const PulseMeasures& pulse : measures) {
    const auto row = [&](const Curve& curve, Range range) {
      return rasterise(curve.x, curve.x.empty() ? curve.x : curve.fields.front(), range, columns)
          .values;
    };
    const auto intensity = row(pulse.intensity, times.range);
    const auto spectrum = row(pulse.spectrum, waves.range);
    const double folded = pulse.intensity.x.empty() ? NAN : 0;
    for (std::size_t j = 0; j < columns; ++j) {
      data += fmt::format("{:.7g} {:.12g} {:.4g} {:.7g} {:.2f}\n", pulse.distance_mm,
                          column_centre(times.range, j, columns) - laboratory.origin_fs,
                          std::fmax(intensity[j], 0) / 1e9 + folded,
                          laboratory.scales.frequency_thz(column_centre(waves.range, j, columns)),
                          in_decibels(spectrum[j], waves.top) + folded);
    }
    data += '\n';
  }
  std::vector wavelengths{0.1, 0.3, 0.5, 0.7, 0.9};
  for (double& tic : wavelengths)
    tic = laboratory.scales.wavelength_um(std::lerp(waves.range.low, waves.range.high, tic));
  const double width = waves.range.high - waves.range.low;
  const int digits = 2 + static_cast<int>(std::log10(2 * waves.range.high / width));
  std::string fold_mark;
  if (std::isfinite(fold_mm)) {
    fold_mark = fmt::format(
        "set object 1 rectangle from graph 0, first {0:e} to graph 1, graph 1 front fc rgb "
        "'#DDDDDD' fs solid\n"
        "set label 1 'beyond the fold at {0:.4g} mm: not a field' at graph 0.5, first {0:e} center "
        "front offset 0,0.8\n",
        fold_mm);
  }
  const std::string script = fmt::format(
      R"(set terminal pngcairo noenhanced size 1620,820 font 'DejaVu Sans,15'
set output 'propagation.png'
set multiplot layout 1,2 title {}
set palette defined (0 '#000004', 1 '#3B0F70', 2 '#8C2981', 3 '#DE4968', 4 '#FE9F6D', 5 '#FCFDBF')
unset key; set tics out nomirror; set autoscale fix; set ylabel 'z, mm'; set tmargin 5; set bmargin 4
{}set xlabel {}; set xtics {:e}; set cblabel 'intensity, GW/cm²'; set cbrange [0:*]
plot 'propagation.dat' using 2:1:3 with image
unset ylabel; set xlabel 'frequency, THz'; set xtics {:e}; set cblabel 'spectrum, dB'; set cbrange [-{}:0]
set link x2 via 299.792458/(abs(x) + 1e-9) inverse 299.792458/(abs(x) + 1e-9)
set x2label 'wavelength, µm'; set x2tics ({:.{}g})
plot 'propagation.dat' using 4:1:5 with image
unset multiplot
unset output
)",
      gnuplot_text(shown.title), fold_mark, gnuplot_text(time_label(laboratory)),
      tic_step(times.range.high - times.range.low),
      tic_step(laboratory.scales.frequency_thz(width)), decibels_shown,
      fmt::join(wavelengths, ", "), digits);
  return {"propagation", data, script, {"png"}};
}

Plot duration_plot(const std::vector<PulseMeasures>& measures, const UserCase& shown,
                   double fold_mm) {
  Series duration;
  Series peak{.colour = 1};
  for (const PulseMeasures& pulse : measures) {
    duration.x.push_back(pulse.distance_mm);
    duration.y.push_back(pulse.peak_w_per_cm2 > 0 ? pulse.duration_fs : NAN);
    peak.y.push_back(pulse.peak_w_per_cm2 > 0 ? pulse.peak_w_per_cm2 / 1e9 : NAN);
  }
  peak.x = duration.x;
  // The axes start at 0, so that a soliton's slight ripple does not fill them.
  const auto panel = [&](const std::string& title, const char* label, const Series& curve) {
    double top = 0;
    for (const double value : curve.y) top = std::fmax(top, 1.15 * value);
    Panel made{title, {"z, mm", false, {0, curve.x.back()}}, {label, false, {0, top}}, {curve}};
    if (std::isfinite(fold_mm))
      made.series.push_back({fmt::format("the fold, at {:.4g} mm", fold_mm),
                             {fold_mm, fold_mm},
                             {0, top},
                             Series::Style::dashed,
                             6});
    return made;
  };
  return to_plot({"duration",
                  2,
                  {panel(shown.title, "duration (FWHM), fs", duration),
                   panel("", "peak intensity, GW/cm²", peak)}});
}

Plot field_plot(const std::vector<Curve>& profiles, const std::vector<PulseMeasures>& measures,
                const UserCase& shown, double fold_mm) {
  const Laboratory& laboratory = *shown.laboratory;
  Figure figure{"field", profiles.size() > 2 ? 2U : 1U};
  for (const Curve& profile : profiles) {
    Series field;
    for (std::size_t i = 0; i < profile.x.size(); ++i) {
      field.x.push_back(laboratory.scales.delay_fs(profile.x[i], profile.time));
      field.y.push_back(laboratory.scales.field(profile.fields.front()[i]) / 1e3);
    }
    const double distance = profile.time * laboratory.scales.length_mm();
    figure.panels.push_back(
        {fmt::format("z = {:g} mm{}", distance,
                     distance < fold_mm ? "" : ", beyond the fold: not a field"),
         {time_label(laboratory)},
         {"field, √(MW/cm²)"},
         {field}});
    const auto here = std::ranges::find_if(measures, [&](const PulseMeasures& pulse) {
      return std::abs(pulse.distance_mm - distance) <= 1e-9 * distance;
    });
    if (here == measures.end() || here->intensity.x.empty()) continue;
    Series envelope{"", here->intensity.x, here->intensity.fields.front(), Series::Style::line, 1};
    for (double& value : envelope.y) value = std::sqrt(value) / 1e3;
    for (double& time : envelope.x) time -= laboratory.origin_fs;
    figure.panels.back().series.push_back(envelope);
  }
  return to_plot(figure);
}

Plot spectrum_plot(const std::vector<Curve>& spectra, const UserCase& shown, double fold_time) {
  const Scales& scales = shown.laboratory->scales;
  const Axis level{"spectrum, dB", false, {-decibels_shown, 5}};
  Panel by_frequency{shown.title, {"frequency, THz"}, level};
  Panel by_wavelength{"", {"wavelength, µm"}, level};
  const double top = std::pow(std::ranges::max(spectra.front().fields.front()), 2);
  for (const Curve& curve : spectra) {
    Series series{.label = fmt::format("z = {:g} mm{}", curve.time * scales.length_mm(),
                                       curve.time < fold_time ? "" : ", beyond the fold"),
                  .colour = by_frequency.series.size()};
    Series mirrored = series;
    const Range seen =
        visible({{.spectrum = curve}}, &PulseMeasures::spectrum, std::pow(10, -decibels_shown / 20))
            .range;
    for (std::size_t i = 0; i < curve.x.size(); ++i) {
      const double decibels = in_decibels(std::pow(curve.fields.front()[i], 2), top);
      if (curve.x[i] < seen.low || curve.x[i] > seen.high) continue;
      series.x.push_back(scales.frequency_thz(curve.x[i]));
      series.y.push_back(decibels);
      if (curve.x[i] < 0.2) continue;
      mirrored.x.push_back(scales.wavelength_um(curve.x[i]));
      mirrored.y.push_back(decibels);
    }
    by_frequency.series.push_back(series);
    by_wavelength.series.push_back(mirrored);
  }
  return to_plot({"spectrum", 2, {by_frequency, by_wavelength}});
}

}  // namespace

std::string time_label(const Laboratory& laboratory) {
  return laboratory.origin_fs == 0 ? "time, fs"
                                   : fmt::format("fs after {:.0f} fs", laboratory.origin_fs);
}

std::vector<Plot> laboratory_plots(const PlotData& data, const UserCase& shown, double fold_time) {
  const double fold_mm = fold_time * shown.laboratory->scales.length_mm();
  std::vector<PulseMeasures> measures = data.measures;
  for (PulseMeasures& pulse : measures) {
    if (pulse.distance_mm >= fold_mm) pulse = {pulse.distance_mm};
  }
  std::vector<Plot> plots;
  if (measures.size() > 1 && measures.front().intensity.x.size() > 1)
    plots = {propagation_plot(measures, shown, fold_mm), duration_plot(measures, shown, fold_mm)};
  if (!data.profiles.empty()) plots.push_back(field_plot(data.profiles, measures, shown, fold_mm));
  if (!data.spectra.empty()) plots.push_back(spectrum_plot(data.spectra, shown, fold_time));
  return plots;
}

}  // namespace shortpulse::harness
