// A run's frames as one picture, and as a film.
#include <algorithm>
#include <cmath>

#include "common/io/failure.hpp"
#include "common/output/raster.hpp"
#include "tools/plots/plots.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t pixels = 900;

struct Bounds {
  Range x{HUGE_VAL, -HUGE_VAL};
  double peak = 1e-300;
};

Bounds bounds_of(const std::vector<Curve>& frames) {
  Bounds bounds;
  for (const Curve& frame : frames) {
    const auto [low, high] = std::ranges::minmax(frame.x);
    bounds.x = {std::min(bounds.x.low, low), std::max(bounds.x.high, high)};
    for (const auto& field : frame.fields) {
      for (const double value : field) bounds.peak = std::max(bounds.peak, std::abs(value));
    }
  }
  return bounds;
}

/// Whether a carrier is so fine that its signs would only make false stripes.
bool is_too_fine(const Curve& frame, const Bounds& bounds) {
  const std::vector<double> values =
      rasterise(frame.x, frame.fields.front(), bounds.x, pixels).values;
  double changes = 0;
  double whole = 0;
  for (std::size_t j = 0; j + 1 < pixels; ++j) {
    const double product = values[j] * values[j + 1];
    if (product < 0) changes -= product;
    if (!std::isnan(product)) whole += std::abs(product);
  }
  return changes > 0.1 * whole;
}

/// Adds a row of the picture to `data`, and the ends of its multivalued stretches to `borders`.
void append_frame(const Curve& frame, const Bounds& bounds, std::string& data,
                  std::string& borders) {
  std::vector<RasterRow> rows;
  rows.reserve(frame.fields.size());
  for (const auto& field : frame.fields)
    rows.push_back(rasterise(frame.x, field, bounds.x, pixels));
  const auto& multivalued = rows.front().multivalued;
  for (std::size_t j = 0; j < pixels; ++j) {
    const std::string place =
        fmt::format("{:.9g} {:.7g}", column_centre(bounds.x, j, pixels), frame.time);
    data += place;
    for (const RasterRow& row : rows)
      data += fmt::format(" {:.4g}", std::isnan(row.values[j]) ? 0 : row.values[j]);
    data += multivalued[j] != 0 ? " 1\n" : " 0\n";
    const bool inner =
        j > 0 && j + 1 < pixels && multivalued[j - 1] != 0 && multivalued[j + 1] != 0;
    if (multivalued[j] != 0 && !inner) borders += place + "\n";
  }
  data += '\n';
}

}  // namespace

Plot spacetime_plot(const std::vector<Curve>& frames, const UserCase& shown) {
  const Equation& equation = shown.equation;
  const Bounds bounds = bounds_of(frames);
  const bool moduli = equation.complex || is_too_fine(frames.front(), bounds);
  std::string data =
      "# x, t, each field on the branch of largest modulus, and 1 where the profile is "
      "multivalued\n";
  std::string borders;
  for (const Curve& frame : frames) append_frame(frame, bounds, data, borders);
  std::string script = fmt::format(
      R"(set terminal pngcairo noenhanced size 1260,{} font 'DejaVu Sans,16'
set output 'spacetime.png'
$borders << END
{}END
set multiplot layout {},1 title {}
set key below right samplen 1; set xlabel 'x'; set ylabel 't'; set tics out nomirror
set xrange [{:.9e}:{:.9e}]; set autoscale yfix
set cbrange [{:e}:{:e}]
set palette defined ({}0 '#F7F7F7', 0.5 '#F4A582', 1 '#B2182B')
)",
      760 * equation.fields.size(), borders, equation.fields.size(), gnuplot_text(shown.title),
      bounds.x.low, bounds.x.high, moduli ? 0 : -bounds.peak, bounds.peak,
      moduli ? "" : "-1 '#2166AC', -0.5 '#92C5DE', ");
  for (std::size_t f = 0; f < equation.fields.size(); ++f) {
    script += fmt::format(
        "set cblabel '{0}{1}{0}'\nplot 'spacetime.dat' using 1:2:({2}(${3})) with image "
        "notitle{4}\n",
        moduli ? "|" : "", equation.fields[f], moduli ? "abs" : "", 3 + f,
        borders.empty() ? ""
                        : ", $borders with points pt 7 ps 0.35 lc 'black' title 'multivalued "
                          "between the dots; the largest branch is shown'");
  }
  return {"spacetime", data, script + "unset multiplot\nunset output\n", {"png"}};
}

Plot animation(const std::vector<Curve>& frames, const UserCase& shown) {
  const Equation& equation = shown.equation;
  const Bounds bounds = bounds_of(frames);
  std::string data = "# x, t and each field, or its modulus; a blank line ends each time\n";
  std::string script = fmt::format(
      R"(set terminal gif animate delay 6 noenhanced size 800,450 font 'DejaVu Sans,11'
set output 'animation.gif'
set xlabel 'x'; set tics nomirror
set xrange [{:e}:{:e}]; set yrange [{:e}:{:e}]
)",
      bounds.x.low, bounds.x.high, equation.complex ? 0 : -1.1 * bounds.peak, 1.1 * bounds.peak);
  for (std::size_t k = 0; k < frames.size(); ++k) {
    const Curve& frame = frames[k];
    for (std::size_t i = 0; i < frame.x.size(); ++i) {
      data += fmt::format("{:.7g} {:.7g}", frame.x[i], frame.time);
      for (const auto& field : frame.fields) data += fmt::format(" {:.5g}", field[i]);
      data += '\n';
    }
    data += '\n';
    Names curves;
    for (std::size_t f = 0; f < equation.fields.size(); ++f) {
      curves.push_back(
          fmt::format("'animation.dat' every :::{0}::{0} using 1:{1} with lines lw 2 title '{2}'",
                      k, 3 + f, shown_name(equation, f)));
    }
    const std::string title = fmt::format("{}   t = {:.3f}", shown.title, frame.time);
    script += fmt::format("set title {}\nplot {}\n", gnuplot_text(title), fmt::join(curves, ", "));
  }
  return {"animation", data, script + "unset output\n", {"gif"}};
}

}  // namespace shortpulse::harness
