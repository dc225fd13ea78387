// All lengths are in millimetres.
#include "common/output/print.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

constexpr double letter_points = 8;  // gnuplot's exponents have 0.8 of that, and must have 6
constexpr double letter_width = 1.75;
constexpr double line_height = 3.5;
constexpr double panel_gap = 3.5;

double length_of(std::string_view text) {
  return letter_width * static_cast<double>(std::ranges::count_if(
                            text, [](char byte) { return (byte & 0xC0) != 0x80; }));
}

Names lines_within(const std::string& text, double width) {
  Names lines;
  for (const std::string_view word : split(trim(text), ' ')) {
    if (lines.empty() || length_of(lines.back()) + length_of(word) + letter_width > width) {
      if (!word.empty()) lines.emplace_back(word);
    } else {
      lines.back() += fmt::format(" {}", word);
    }
  }
  return lines;
}

std::string colour_of(const Series& series) {
  // Okabe and Ito's colours, which most colour-blind readers can tell apart.
  static const std::array colours{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00",
                                  "#56B4E9", "#000000", "#999999", "#7A4F9E"};
  return fmt::format("lc rgb '{}'", colours[series.colour % colours.size()]);
}

/// Marks, dashes and weight tell the curves apart, so that colour need not.
std::string line_style(const Series& series) {
  constexpr std::array filled{7, 5, 9, 11, 13, 15, 1, 2, 3, 6, 4};
  const int mark = filled[series.colour % filled.size()];
  const std::string colour = colour_of(series);
  switch (series.style) {
    case Series::Style::exact:
      return "lw 4.5 lc rgb '#9CC3E4'";
    case Series::Style::numerical:
      return "lw 1.3 dt (7,3.5) lc rgb '#6B0000'";
    case Series::Style::dashed:
      return fmt::format("lw 1.2 dt (7,5) pt {} ps mark pi 12 {}", mark > 4 ? mark - 1 : mark,
                         colour);
    case Series::Style::line:
      return fmt::format("lw 1.2 pt {} ps mark pi 12 {}", mark, colour);
    case Series::Style::rings:
      return "pt 6 ps 1.2 * mark " + colour;
    case Series::Style::points:
      return fmt::format("lw 1.2 pt {} ps mark {}", mark, colour);
    default:
      return fmt::format("pt 7 ps {} * mark {}", series.style == Series::Style::specks ? 0.25 : 0.6,
                         colour);
  }
}

const char* drawn_with(const Series& series, const PrintOptions& options) {
  using enum Series::Style;
  if (series.style == exact || series.style == numerical) return "lines";
  if (series.style == line || series.style == dashed)
    return options.marks_lines ? "linespoints" : "lines";
  return series.style == points ? "linespoints" : "points";
}

/// For y, in whole decades.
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
  const double low = std::log10(range.low);
  const double high = std::log10(range.high);
  if (values == &Series::y)
    return {std::pow(10, std::ceil(low) - 1), std::pow(10, std::floor(high) + 1)};
  if (!panel.x.in_decades) return {range.low / 1.2, range.high * 1.2};
  return {std::pow(10, std::floor(low)) / 1.5, std::pow(10, std::ceil(high)) * 1.5};
}

Range linear_range(const Panel& panel, std::vector<double> Series::* values) {
  Range range{HUGE_VAL, -HUGE_VAL};
  for (const Series& series : panel.series) {
    for (const double value : series.*values) {
      if (std::isfinite(value)) range = {std::min(range.low, value), std::max(range.high, value)};
    }
  }
  if (!(range.low <= range.high)) return {0, 1};
  // The labels have ten digits, so a range that they cannot tell from a point is taken as one.
  const double size = std::max(-range.low, range.high);
  const double span = range.high - range.low;
  const double margin = span > 1e-7 * size ? 0.04 * span : std::max(1.0, 0.04 * size);
  return {range.low - margin, range.high + margin};
}

/// Gives every axis a range. Logarithmic axes with one label get the same, and a short one, as of
/// cells, is marked where its points are.
std::vector<Panel> with_ranges(std::vector<Panel> panels) {
  for (const auto& [axis, values] : {std::pair{&Panel::x, &Series::x}, {&Panel::y, &Series::y}}) {
    std::map<std::string, Axis> shared;
    for (Panel& panel : panels) {
      Axis& own = panel.*axis;
      if (own.range.low == own.range.high)
        own.range =
            own.logarithmic ? logarithmic_range(panel, values) : linear_range(panel, values);
      if (!own.logarithmic) continue;
      Axis& all = shared.try_emplace(own.label, own).first->second;
      all.range = {std::min(all.range.low, own.range.low),
                   std::max(all.range.high, own.range.high)};
      for (const Series& series : panel.series) all.marks.insert(series.x.begin(), series.x.end());
      if (axis == &Panel::y || own.in_decades || all.range.high > 300 * all.range.low)
        all.marks.clear();
    }
    for (Panel& panel : panels) {
      if ((panel.*axis).logarithmic) panel.*axis = shared.at((panel.*axis).label);
    }
  }
  return panels;
}

/// A key of hundreds of entries would be taller than any page. The file of data names each curve.
std::vector<Panel> with_short_key(std::vector<Panel> panels) {
  constexpr std::size_t most_entries = 40;
  std::set<std::string> labels;
  for (const Panel& panel : panels) {
    for (const Series& series : panel.series) labels.insert(series.label);
  }
  if (labels.size() <= most_entries) return panels;
  for (Panel& panel : panels) {
    for (Series& series : panel.series) {
      series.label = fmt::format("{} curves, which the file of data names", labels.size());
      series.colour = 0;
    }
  }
  return panels;
}

bool is_same(const Axis& a, const Axis& b) {
  return a.label == b.label && a.range.low == b.range.low && a.range.high == b.range.high;
}

struct Tics {
  std::vector<double> places;
  bool are_powers = false;
  int digits = 10;

  [[nodiscard]] double label_width() const {
    double widest = are_powers ? 4.4 * letter_width : 0;
    for (const double place : places)
      widest = are_powers ? widest
                          : std::max(widest, length_of(fmt::format("{:.{}g}", place, digits)) +
                                                 (place < 0 ? 0.6 : 0));
    return widest;
  }
};

Tics tics_at(const Axis& axis, double step) {
  const auto [low, high] = axis.range;
  Tics tics{{}, axis.logarithmic && axis.marks.empty(), axis.marks.empty() ? 10 : 6};
  for (std::size_t i = 0; i < axis.marks.size(); i += static_cast<std::size_t>(step))
    tics.places.push_back(*std::next(axis.marks.begin(), static_cast<std::ptrdiff_t>(i)));
  if (!axis.marks.empty()) return tics;
  const auto scaled = [&](double value) { return axis.logarithmic ? std::log10(value) : value; };
  const double first = std::ceil(scaled(low) / step - 1e-9);
  for (int i = 0; i < 100 && (first + i) * step <= scaled(high) + 1e-9 * step; ++i) {
    const double place = (first + i) * step + 0.0;
    tics.places.push_back(axis.logarithmic ? std::pow(10, place) : place);
  }
  return tics;
}

/// As many as have room along an axis of that length.
Tics tics_of(const Axis& axis, double length, bool is_horizontal) {
  double step = axis.logarithmic
                    ? 1
                    : std::pow(10, std::floor(std::log10(axis.range.high - axis.range.low)) - 1);
  for (std::size_t i = 0;; ++i) {
    Tics tics = tics_at(axis, step);
    const double room = is_horizontal ? std::max(tics.label_width() + 2, length / 7.5)
                                      : std::max(5.5, length / 7.5);
    if (tics.places.size() < 2 ||
        room * static_cast<double>(tics.places.size()) <= length + room / 2)
      return tics;
    step = axis.logarithmic ? step + 1 : step * std::array{2.0, 2.5, 2.0}[i % 3];
  }
}

class PrintedFigure {
 public:
  PrintedFigure(const Figure& figure, std::string stem, const PrintOptions& options)
      : options_(options),
        stem_(std::move(stem)),
        panels_(with_ranges(with_short_key(figure.panels))),
        columns_(std::min(figure.columns, panels_.size())),
        width_(options.width_mm) {
    const auto count = static_cast<double>(columns_);
    panel_height_ = std::min(0.75 * width_ / count, width_ * (columns_ == 1 ? 0.42 : 0.27));
    margins_.assign(columns_, panel_gap);
    for (std::size_t i = 0; i < panels_.size(); ++i) {
      if (!shows_y(i)) continue;
      const double needed =
          tics_of(panels_[i].y, panel_height_, false).label_width() + line_height + 2.5;
      margins_[i % columns_] =
          std::max(margins_[i % columns_], needed + (i % columns_ == 0 ? 0 : 1.5));
    }
    panel_width_ = (width_ - 2.5) / count;
    for (const double margin : margins_) panel_width_ -= margin / count;
    for (const Panel& panel : panels_) {
      for (const Series& series : panel.series) {
        if (style_of(series) > key_.size()) key_.push_back(&series);
      }
    }
    height_ = key_height();
    for (std::size_t first = 0; first < panels_.size(); first += columns_)
      height_ += add_row(first);
  }

  [[nodiscard]] double height() const { return height_; }

  [[nodiscard]] std::string styles() const {
    std::string text =
        "  reset\n  set minussign\n  set border lw 0.8\n  set tics nomirror scale 0.5\n  unset "
        "mxtics\n  unset mytics\n  set "
        "grid lt 1 lw 0.4 lc rgb '#E6E6E6'\n";
    for (std::size_t i = 0; i < key_.size(); ++i)
      text += fmt::format("  set style line {} {}\n", i + 1, line_style(*key_[i]));
    return text;
  }

  [[nodiscard]] std::string plots() const {
    std::string text = "  set multiplot\n  unset key\n";
    std::size_t block = 0;
    for (std::size_t i = 0; i < panels_.size(); ++i) {
      Names curves;
      for (const Series& series : panels_[i].series) {
        curves.push_back(fmt::format("{} index {} with {} ls {}", gnuplot_text(stem_ + ".dat"),
                                     block++, drawn_with(series, options_), style_of(series)));
      }
      text += fmt::format("\n{}  plot {}\n", frame_of(i), fmt::join(curves, ", \\\n       "));
    }
    return text + key() + "  unset multiplot\n";
  }

 private:
  /// The number of its line style; one more than there are, if it has none yet.
  [[nodiscard]] std::size_t style_of(const Series& series) const {
    const auto is_alike = [&](const Series* known) {
      return known->label == series.label && known->style == series.style &&
             (!series.label.empty() || known->colour == series.colour);
    };
    return 1 + (std::ranges::find_if(key_, is_alike) - key_.begin());
  }

  /// An axis has no labels where its neighbour's serve.
  [[nodiscard]] bool shows_y(std::size_t i) const {
    return i % columns_ == 0 || !is_same(panels_[i].y, panels_[i - 1].y);
  }
  [[nodiscard]] bool shows_x(std::size_t i) const {
    return i + columns_ >= panels_.size() || !is_same(panels_[i].x, panels_[i + columns_].x);
  }

  [[nodiscard]] std::vector<const Series*> named() const {
    std::vector<const Series*> all = key_;
    std::erase_if(all, [](const Series* series) { return series->label.empty(); });
    return all;
  }
  [[nodiscard]] double key_entry_width() const {
    double longest = 0;
    for (const Series* series : key_) longest = std::max(longest, length_of(series->label));
    return longest + key_sample + 3;
  }
  [[nodiscard]] std::size_t key_columns() const {
    return std::clamp<std::size_t>(static_cast<std::size_t>(width_ / key_entry_width()), 1,
                                   std::max<std::size_t>(named().size(), 1));
  }
  [[nodiscard]] double key_height() const {
    const std::size_t rows = (named().size() + key_columns() - 1) / key_columns();
    return 1 + (line_height + 0.3) * static_cast<double>(rows);
  }

  /// Places the row that starts with that panel below all that is placed, and returns its height.
  double add_row(std::size_t first) {
    std::size_t lines = 0;
    bool has_labels = false;
    for (std::size_t i = first; i < std::min(first + columns_, panels_.size()); ++i) {
      lines = std::max(lines, title_of(i).size());
      has_labels = has_labels || shows_x(i);
    }
    const double above = 1.5 + line_height * static_cast<double>(lines);
    tops_.push_back(height_ + above);
    return above + panel_height_ + (has_labels ? 2 * line_height + 2.5 : 1.5);
  }

  [[nodiscard]] Names title_of(std::size_t i) const {
    return lines_within(panels_[i].title, panel_width_ + 3);
  }

  /// `down` is from the top.
  [[nodiscard]] std::string place(double across, double down) const {
    return fmt::format("screen {:.4f}, {:.4f}", across / width_, 1 - down / height_);
  }
  [[nodiscard]] std::string label(const std::string& text, double across, double down,
                                  const char* how = "center") const {
    return fmt::format("  set label {} at {} {} noenhanced\n", gnuplot_text(text),
                       place(across, down), how);
  }

  [[nodiscard]] std::string axis_of(char name, const Axis& axis, bool has_labels) const {
    Tics tics = tics_of(axis, name == 'x' ? panel_width_ : panel_height_, name == 'x');
    if (name == 'x' && !axis.logarithmic) {
      // A label at the very end would run into the next panel's, or off the page.
      const double margin =
          (tics.label_width() / 2 - 1.2) / panel_width_ * (axis.range.high - axis.range.low);
      std::erase_if(tics.places, [&](double place) { return place > axis.range.high - margin; });
    }
    const std::string format = tics.are_powers ? "10^{%T}" : fmt::format("%.{}g", tics.digits);
    return fmt::format(
        "  {1}set logscale {0}\n  set {0}range [{2:.9e}:{3:.9e}]\n  set {0}tics ({4:.10g}) format "
        "'{5}' offset {6}\n",
        name, axis.logarithmic ? "" : "un", axis.range.low, axis.range.high,
        fmt::join(tics.places, ", "), has_labels ? format : "", name == 'x' ? "0, 0.3" : "0.5, 0");
  }

  [[nodiscard]] std::string frame_of(std::size_t i) const {
    const Panel& panel = panels_[i];
    double left = -panel_width_;
    for (std::size_t column = 0; column <= i % columns_; ++column)
      left += margins_[column] + panel_width_;
    const double top = tops_[i / columns_];
    const double middle = left + panel_width_ / 2;
    std::string text = fmt::format(
        "  unset label\n  set margins at screen {:.4f}, at screen {:.4f}, at screen {:.4f}, at "
        "screen {:.4f}\n",
        left / width_, (left + panel_width_) / width_, 1 - (top + panel_height_) / height_,
        1 - top / height_);
    text += axis_of('x', panel.x, shows_x(i)) + axis_of('y', panel.y, shows_y(i));
    const Names title = title_of(i);
    for (std::size_t line = 0; line < title.size(); ++line)
      text += label(title[line], middle,
                    top + 1 - line_height * static_cast<double>(title.size() - line));
    if (shows_x(i))
      text += label(panel.x.label, middle, top + panel_height_ + 2 * line_height - 0.3);
    if (shows_y(i)) {
      const double across =
          left - margins_[i % columns_] + line_height / 2 + (i % columns_ == 0 ? 0.2 : 1.7);
      text += label(panel.y.label, across, top + panel_height_ / 2, "center rotate by 90");
    }
    return text;
  }

  /// It is a plot of its own, since gnuplot would make a key no wider than one panel.
  [[nodiscard]] std::string key() const {
    const std::vector<const Series*> entries = named();
    if (entries.empty()) return "";
    Names curves;
    const std::size_t columns = key_columns();
    const double start = (width_ - key_entry_width() * static_cast<double>(columns)) / 2 + 2;
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const std::size_t row = i / columns;
      const double across =
          std::max(start, 1.0) + key_entry_width() * static_cast<double>(i % columns) + key_sample;
      curves.push_back(
          fmt::format("keyentry with {} ls {} title {} at {}", drawn_with(*entries[i], options_),
                      style_of(*entries[i]), gnuplot_text(entries[i]->label),
                      place(across, 2.3 + (line_height + 0.3) * static_cast<double>(row))));
    }
    return fmt::format(
        "\n  unset label; unset border; unset tics; unset grid; unset logscale\n"
        "  set key Left reverse noenhanced samplen 2.5\n  plot [0:1][0:1] 2 notitle, \\\n       "
        "{}\n",
        fmt::join(curves, ", \\\n       "));
  }

  static constexpr double key_sample = 8;

  const PrintOptions& options_;
  std::string stem_;
  std::vector<Panel> panels_;
  std::size_t columns_;
  double width_;
  double height_ = 0;
  double panel_width_ = 0;
  double panel_height_ = 0;
  std::vector<double> margins_;  // to the left of each column
  std::vector<double> tops_;     // of each row's panels
  std::vector<const Series*> key_;
};

std::string data_of(const Figure& figure) {
  std::string data;
  int block = 0;
  for (const Panel& panel : figure.panels) {
    for (const Series& series : panel.series) {
      data += fmt::format("# block {}: {} {}\n# {} {}\n{}\n\n", block++, gnuplot_text(panel.title),
                          gnuplot_text(series.label), gnuplot_text(panel.x.label),
                          gnuplot_text(panel.y.label), gnuplot_rows(series.x, series.y));
    }
  }
  return data;
}

/// Each terminal has its own units for letters, lines and marks.
std::string print_terminal(const std::string& format, double width, double height) {
  const auto size = [&](double per_inch) {
    return fmt::format("size {:.0f},{:.0f}", width / 25.4 * per_inch, height / 25.4 * per_inch);
  };
  // gnuplot would cut a PDF's size down to whole points.
  const auto in_whole_points = [](double length) {
    return (std::round(length / 25.4 * 72) + 0.1) / 72;
  };
  if (format == "pdf") {
    return fmt::format(
        "pdfcairo size {:.4f}in,{:.4f}in font 'DejaVu Sans,{}' fontscale 0.75; mark = 0.5",
        in_whole_points(width), in_whole_points(height), letter_points);
  }
  if (format == "svg") {
    return fmt::format(
        "svg {} dynamic font 'DejaVu Sans,{:.2f}' linewidth 0.67 background 'white'; mark = 0.55",
        size(96), letter_points * 96 / 72);
  }
  return fmt::format(
      "pngcairo {} font 'DejaVu Sans,{}' fontscale 3 linewidth 2 dashlength 2.5; mark = 1.8",
      size(288), letter_points);
}

}  // namespace

Plot to_plot(const Figure& figure, const PrintOptions& options) {
  // A name that starts with < or | would be a command to gnuplot.
  const std::string stem = "./" + fs::path(figure.name).filename().string();
  const PrintedFigure printed(figure, stem, options);
  Plot plot{figure.name, data_of(figure), "", {"png", "svg", "pdf"}};
  plot.script = fmt::format("do for [format in \"{}\"] {{\n", fmt::join(plot.formats, " "));
  for (const std::string& format : plot.formats) {
    plot.script += fmt::format("  if (format eq '{}') {{ set terminal {} }}\n", format,
                               print_terminal(format, options.width_mm, printed.height()));
  }
  plot.script +=
      fmt::format("  set output {}.format\n{}", gnuplot_text(stem + "."), printed.styles());
  if (options.style) {
    plot.script += fmt::format("  load '{}'\n", style_name);
    plot.reads[style_name] = *options.style;
  }
  plot.script += printed.plots() + "  unset output\n}\n";
  return plot;
}

}  // namespace shortpulse::harness
