// Line plots in a grid of panels, described as data.
#pragma once

#include <cstdint>

#include "common/output/gnuplot.hpp"

namespace shortpulse::harness {

struct Series {
  enum class Style : std::uint8_t { line, dashed, points, dots, specks, rings, exact, numerical };

  std::string label{};
  std::vector<double> x{};
  std::vector<double> y{};
  Style style = Style::line;
  std::size_t colour = 0;
};

struct Range {
  double low = 0;
  double high = 0;  ///< both zero: gnuplot chooses
};

struct Axis {
  std::string label{};
  bool logarithmic = false;
  Range range{};
};

struct Panel {
  std::string title{};
  Axis x{};
  Axis y{};
  std::vector<Series> series{};
  bool key_below = false;  ///< for curves that leave no corner free

  /// The series of that label, which is added, with the next colour, if there is none.
  Series& curve(const std::string& label, Series::Style style);
};

struct Figure {
  std::string name{};
  std::size_t columns = 1;
  std::vector<Panel> panels{};

  /// The panel with the title and the y label of `empty`, which is added if there is none.
  Panel& panel(Panel empty);
};

/// A figure of many panels becomes NAME, NAME-2 and so on, each of which fits a page.
std::vector<Figure> in_pages(const Figure& figure);

/// The range of the values on a logarithmic axis; for y, in whole decades.
Range logarithmic_range(const Panel& panel, std::vector<double> Series::* values);
/// For a script: a series' colour; a block of data for each series; and the files' common name.
std::string colour_of(const Series& series);
std::string data_of(const Figure& figure);
std::string stem_of(const Figure& figure);

/// For a screen.
Plot to_plot(const Figure& figure, const Names& formats = {"png", "svg", "pdf"});

}  // namespace shortpulse::harness
