// Line plots in a grid of panels, described as data.
#pragma once

#include <cstdint>
#include <set>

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
  bool in_decades = false;   ///< for an x whose own values would make ragged marks
  std::set<double> marks{};  ///< the renderer fills them in
};

struct Panel {
  std::string title{};
  Axis x{};
  Axis y{};
  std::vector<Series> series{};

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

}  // namespace shortpulse::harness
