#include "common/output/figure.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace shortpulse::harness {
namespace {

constexpr double page_inches = 9;

std::string style_of(const Series& series) {
  const std::string colour = colour_of(series);
  switch (series.style) {
    case Series::Style::exact:
      return "lines lw 4.5 lc rgb '#A9CCE8'";
    case Series::Style::numerical:
      return "lines lw 1.2 lc rgb '#9B1B1B'";
    case Series::Style::dashed:
      return "lines lw 1.4 dt (16,10) " + colour;
    case Series::Style::points:
      return fmt::format("linespoints lw 1.4 pt {} ps marker {}", 5 + 2 * (series.colour % 5),
                         colour);
    case Series::Style::dots:
      return "points pt 7 ps 0.7 * marker " + colour;
    case Series::Style::specks:
      return "points pt 7 ps 0.3 * marker " + colour;
    case Series::Style::rings:
      return "points pt 6 ps 1.4 * marker " + colour;
    default:
      return "lines lw 1.4 " + colour;
  }
}

/// A few points are marked where they are; many, at each doubling.
std::string tics_within(const Panel& panel) {
  std::set<double> places;
  for (const Series& series : panel.series) places.insert(series.x.begin(), series.x.end());
  return places.empty() || places.size() > 9 ? "5, 2"
                                             : fmt::format("({:g})", fmt::join(places, ", "));
}

std::string axis_commands(char name, const Panel& panel) {
  const Axis& axis = name == 'x' ? panel.x : panel.y;
  Range range = axis.range;
  if (axis.logarithmic && range.low == range.high) {
    range = logarithmic_range(panel, name == 'x' ? &Series::x : &Series::y);
  }
  std::string text = fmt::format("  set {}label {} noenhanced offset {}\n", name,
                                 gnuplot_text(axis.label), name == 'x' ? "0,0.6" : "0.5,0");
  text += range.low == range.high
              ? fmt::format("  set autoscale {}\n", name)
              : fmt::format("  set {}range [{:.9e}:{:.9e}]\n", name, range.low, range.high);
  if (!axis.logarithmic) return text + fmt::format("  set {0}tics autofreq format '%.10g'\n", name);
  const double decades = std::log10(range.high / range.low);
  if (name == 'x' && decades < 2.5) {
    return text + fmt::format("  set logscale x; set xtics {} format '%g'; unset mxtics\n",
                              tics_within(panel));
  }
  return text +
         fmt::format("  set logscale {0}; set {0}tics 1e{1} format '10^{{%T}}'; unset m{0}tics\n",
                     name, static_cast<int>(std::ceil(decades / 7)));
}

std::string terminal(const std::string& format, double width, double height) {
  const auto size = [&](double per_inch) {
    return fmt::format("size {:.0f},{:.0f}", width * per_inch, height * per_inch);
  };
  if (format == "pdf") {
    return fmt::format(
        "pdfcairo size {:.2f}in,{:.2f}in font 'DejaVu Sans,10' fontscale 0.68; "
        "marker = 0.4",
        width, height);
  }
  if (format == "svg") {
    return "svg " + size(96) + " dynamic font 'DejaVu Sans,12' background 'white'; marker = 0.5";
  }
  return "pngcairo " + size(180) +
         " font 'DejaVu Sans,10' fontscale 1.7 linewidth 1.8; marker = 1.1";
}

}  // namespace

Range logarithmic_range(const Panel& panel, std::vector<double> Series::* values) {
  Range range{HUGE_VAL, 0};
  for (const Series& series : panel.series) {
    for (const double value : series.*values) {
      if (value > 0 && std::isfinite(value)) {
        range = {std::min(range.low, value), std::max(range.high, value)};
      }
    }
  }
  if (range.high == 0) return {1e-17, 1};
  if (values == &Series::x) return {range.low / 1.2, range.high * 1.2};
  return {std::pow(10, std::ceil(std::log10(range.low)) - 1),
          std::pow(10, std::floor(std::log10(range.high)) + 1)};
}

std::string colour_of(const Series& series) {
  // Okabe and Ito's colours, which most colour-blind readers can tell apart.
  static const std::array colours{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00",
                                  "#56B4E9", "#000000", "#999999", "#7A4F9E"};
  return fmt::format("lc rgb '{}'", colours[series.colour % colours.size()]);
}

std::string data_of(const Figure& figure) {
  std::string data;
  int block = 0;
  for (const Panel& panel : figure.panels) {
    for (const Series& series : panel.series) {
      data += fmt::format("# block {}: {} {}\n# {} {}\n", block++, gnuplot_text(panel.title),
                          gnuplot_text(series.label), gnuplot_text(panel.x.label),
                          gnuplot_text(panel.y.label));
      for (std::size_t i = 0; i < series.x.size(); ++i)
        data += fmt::format("{} {}\n", series.x[i], series.y[i]);
      data += "\n\n";
    }
  }
  return data;
}

// A name that starts with < or | would be a command to gnuplot.
std::string stem_of(const Figure& figure) {
  return "./" + fs::path(figure.name).filename().string();
}

Series& Panel::curve(const std::string& label, Series::Style style) {
  const auto found = std::ranges::find(series, label, &Series::label);
  return found != series.end() ? *found
                               : series.emplace_back(Series{label, {}, {}, style, series.size()});
}

Panel& Figure::panel(Panel empty) {
  const auto found = std::ranges::find_if(panels, [&](const Panel& own) {
    return own.title == empty.title && own.y.label == empty.y.label;
  });
  return found != panels.end() ? *found : panels.emplace_back(std::move(empty));
}

std::vector<Figure> in_pages(const Figure& figure) {
  const std::size_t most = 4 * figure.columns;
  std::vector<Figure> pages;
  for (std::size_t i = 0; i < figure.panels.size(); ++i) {
    if (i % most == 0) {
      pages.push_back(
          {i == 0 ? figure.name : fmt::format("{}-{}", figure.name, 1 + i / most), figure.columns});
    }
    pages.back().panels.push_back(figure.panels[i]);
  }
  return pages;
}

Plot to_plot(const Figure& figure, const Names& formats) {
  const std::string stem = stem_of(figure);
  const std::size_t rows = (figure.panels.size() + figure.columns - 1) / figure.columns;
  const double width = figure.columns == 1 ? 7 : page_inches;
  const double row_height = figure.columns == 1 ? 3.6 : 3;
  const double key_height = figure.panels.front().key_below ? 0.4 : 0;
  const double height = (row_height + key_height) * static_cast<double>(rows);

  Plot plot{figure.name, data_of(figure), "", formats};
  plot.script = fmt::format(
      "set lmargin 10\nset tics nomirror scale 0.7\nset grid lt 1 lw 0.5 lc rgb '#E6E6E6'\n"
      "do for [format in \"{}\"] {{\n",
      fmt::join(formats, " "));
  for (const std::string& format : formats) {
    plot.script += fmt::format("  if (format eq '{}') {{ set terminal {} }}\n", format,
                               terminal(format, width, height));
  }
  plot.script += fmt::format("  set output {}.format\n  set multiplot layout {},{}\n",
                             gnuplot_text(stem + "."), rows, figure.columns);
  int block = 0;
  for (const Panel& panel : figure.panels) {
    plot.script += fmt::format("\n  set title {} noenhanced offset 0,-0.6\n  unset logscale\n{}{}",
                               gnuplot_text(panel.title), axis_commands('x', panel),
                               axis_commands('y', panel));
    plot.script +=
        fmt::format("  set key {} horizontal Left reverse noenhanced samplen 1.5 font ',{}'\n",
                    panel.key_below ? "below" : "inside top right", 9);
    const std::size_t key_lines = panel.key_below ? 2 + (panel.series.size() - 1) / 5 : 0;
    plot.script += fmt::format("  set bmargin {}\n", 3.2 + static_cast<double>(key_lines));
    Names curves;
    for (const Series& series : panel.series) {
      curves.push_back(fmt::format("{} index {} with {} title {}", gnuplot_text(stem + ".dat"),
                                   block++, style_of(series), gnuplot_text(series.label)));
    }
    plot.script += fmt::format("  plot {}\n", fmt::join(curves, ", \\\n       "));
  }
  plot.script += "\n  unset multiplot\n  unset output\n}\n";
  return plot;
}

}  // namespace shortpulse::harness
