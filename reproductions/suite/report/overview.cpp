// The picture with which the report opens.
#include <algorithm>

#include "suite/report/report.hpp"

namespace shortpulse::harness {

std::optional<Figure> overview(const std::vector<Judged>& studies) {
  Figure figure{"figures/overview"};
  Range ratios{0.5, 2};
  for (const auto& [study, verdicts] : studies) {
    if (study.paper.empty()) continue;
    Series described{"as described", {}, {}, Series::Style::rings, 1};
    Series as_run{"as run", {}, {}, Series::Style::dots, 0};
    for (const PaperCell& cell : study.paper) {
      if (cell.repeat) continue;
      described.x.push_back(static_cast<double>(described.x.size() + 1));
      described.y.push_back(cell.ratio(Reading::described));
      as_run.y.push_back(cell.ratio(Reading::as_run));
      ratios = {std::min({ratios.low, described.y.back(), as_run.y.back()}),
                std::max({ratios.high, described.y.back(), as_run.y.back()})};
    }
    as_run.x = described.x;
    const Range cells{0, described.x.back() + 1};
    const Series agreement{"", {cells.low, cells.high}, {1, 1}, Series::Style::exact};
    figure.panels.push_back({study.title().substr(0, study.title().find('.')),
                             {"printed cell", false, cells},
                             {"ours / printed", true},
                             {agreement, described, as_run}});
  }
  if (figure.panels.empty()) return std::nullopt;
  for (Panel& panel : figure.panels) {
    panel.y.range = {std::pow(10, std::floor(std::log10(ratios.low))),
                     std::pow(10, std::ceil(std::log10(ratios.high)))};
  }
  figure.columns = std::min<std::size_t>(figure.panels.size(), 3);
  return figure;
}

}  // namespace shortpulse::harness
