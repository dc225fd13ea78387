// The pictures of one run.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "output/figure.hpp"
#include "runs/sketch.hpp"

namespace shortpulse::harness {
namespace {

Plot curves_plot(const std::string& name, const std::vector<Curve>& curves, const Case& shown,
                 bool spectra) {
  Figure figure{name};
  for (std::size_t f = 0; f < shown.equation.fields.size(); ++f) {
    const std::string label = spectra ? "|Fourier transform of " + shown.equation.fields[f] + "|"
                                      : shown_name(shown.equation, f);
    Panel panel{f == 0 ? shown.title : "", {spectra ? "k" : "x"}, {label, spectra}, {}, true};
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

Plot invariants_plot(const Sketch& sketch, const Case& shown, const Names& invariants) {
  Panel panel{shown.title, {"t"}, {"|drift|, net of boundary flux", true}, {}, true};
  for (std::size_t i = 0; i < invariants.size(); ++i) {
    Series series{.label = invariants[i], .colour = i};
    for (const auto& row : sketch.history) {
      series.x.push_back(row[0]);
      series.y.push_back(std::max(std::abs(row[2 + 2 * i]), 1e-17));
    }
    panel.series.push_back(std::move(series));
  }
  return to_plot({"invariants", 1, {panel}});
}

struct Frames {
  std::string data;
  Range x{HUGE_VAL, -HUGE_VAL};
  double peak = 1e-12;
};

Frames frame_data(const Sketch& sketch) {
  Frames frames{"# x, t and each field, or its modulus; a blank line ends each time\n"};
  for (const Curve& frame : sketch.frames) {
    for (std::size_t i = 0; i < frame.x.size(); ++i) {
      frames.data += fmt::format("{:.7g} {:.7g}", frame.x[i], frame.time);
      for (const auto& field : frame.fields) {
        frames.data += fmt::format(" {:.5g}", field[i]);
        frames.peak = std::max(frames.peak, std::abs(field[i]));
      }
      frames.data += '\n';
      frames.x = {std::min(frames.x.low, frame.x[i]), std::max(frames.x.high, frame.x[i])};
    }
    frames.data += '\n';
  }
  return frames;
}

Plot spacetime_plot(const Frames& frames, const Case& shown) {
  const Equation& equation = shown.equation;
  std::string script = fmt::format(
      R"(set terminal pngcairo noenhanced size 1260,{} font 'DejaVu Sans,16'
set output 'spacetime.png'
set multiplot layout {},1 title {}
set view map; set pm3d corners2color mean; unset key
set xlabel 'x'; set ylabel 't'; set tics out nomirror
set xrange [{:e}:{:e}]; set autoscale yfix
set cbrange [{:e}:{:e}]
set palette defined ({}0 '#F7F7F7', 0.5 '#F4A582', 1 '#B2182B')
)",
      760 * equation.fields.size(), equation.fields.size(), gnuplot_text(shown.title), frames.x.low,
      frames.x.high, equation.complex ? 0 : -frames.peak, frames.peak,
      equation.complex ? "" : "-1 '#2166AC', -0.5 '#92C5DE', ");
  for (std::size_t f = 0; f < equation.fields.size(); ++f) {
    script += fmt::format("set cblabel '{}'\nsplot 'spacetime.dat' using 1:2:{} with pm3d\n",
                          shown_name(equation, f), 3 + f);
  }
  return {"spacetime", frames.data, script + "unset multiplot\nunset output\n", {"png"}};
}

Plot animation(const Frames& frames, const Sketch& sketch, const Case& shown) {
  const Equation& equation = shown.equation;
  std::string script = fmt::format(
      R"(set terminal gif animate delay 6 noenhanced size 800,450 font 'DejaVu Sans,11'
set output 'animation.gif'
set xlabel 'x'; set tics nomirror
set xrange [{:e}:{:e}]; set yrange [{:e}:{:e}]
)",
      frames.x.low, frames.x.high, equation.complex ? 0 : -1.1 * frames.peak, 1.1 * frames.peak);
  for (std::size_t i = 0; i < sketch.frames.size(); ++i) {
    Names curves;
    for (std::size_t f = 0; f < equation.fields.size(); ++f) {
      curves.push_back(
          fmt::format("'animation.dat' every :::{0}::{0} using 1:{1} with lines lw 2 "
                      "title '{2}'",
                      i, 3 + f, shown_name(equation, f)));
    }
    const std::string title = fmt::format("{}   t = {:.3f}", shown.title, sketch.frames[i].time);
    script += fmt::format("set title {}\nplot {}\n", gnuplot_text(title), fmt::join(curves, ", "));
  }
  return {"animation", frames.data, script + "unset output\n", {"gif"}};
}

}  // namespace

std::vector<Plot> run_plots(const Sketch& sketch, const Case& shown, const Names& invariants) {
  std::vector<Plot> plots;
  if (!sketch.profiles.empty())
    plots.push_back(curves_plot("profiles", sketch.profiles, shown, false));
  if (!sketch.spectra.empty())
    plots.push_back(curves_plot("spectrum", sketch.spectra, shown, true));
  if (sketch.history.size() > 1) plots.push_back(invariants_plot(sketch, shown, invariants));
  if (sketch.frames.size() > 1) {
    const Frames frames = frame_data(sketch);
    plots.push_back(spacetime_plot(frames, shown));
    if (shown.animation) plots.push_back(animation(frames, sketch, shown));
  }
  return plots;
}

}  // namespace shortpulse::harness
