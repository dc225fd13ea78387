#include "common/output/figure.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace shortpulse::harness {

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

}  // namespace shortpulse::harness
