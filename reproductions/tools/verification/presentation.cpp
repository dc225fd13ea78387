#include "tools/verification/presentation.hpp"

#include <algorithm>
#include <numeric>

#include "common/io/failure.hpp"
#include "common/io/json.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t most_marks = 1500;
constexpr double least_shown = 1e-17;

Cell number_or_nothing(std::optional<double> value) {
  return value ? Cell::number(*value) : Cell();
}

std::optional<double> norm_of(const Measured& row, double Norms::* norm) {
  return row.comparison.errors ? std::optional(*row.comparison.errors.*norm) : std::nullopt;
}

/// With its folder, since the files of several runs often have one name.
std::string label_of(const Measured& row) {
  const fs::path file = row.answer->file;
  return (file.is_absolute() ? file.filename() : file.parent_path().filename() / file.filename())
      .string();
}

/// Each file's row at its latest time.
std::vector<const Measured*> latest_rows(const Verification& verified) {
  std::vector<const Measured*> latest(verified.rows.back().file + 1);
  for (const Measured& row : verified.rows) latest[row.file] = &row;
  return latest;
}

/// In order along the curve. Of too many it keeps each group's farthest, so that none is hidden.
std::vector<std::size_t> rows_to_show(const Comparison& found) {
  std::vector<std::size_t> order(found.labels.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return found.labels[i]; });
  std::vector<std::size_t> shown;
  const std::size_t group = 1 + order.size() / most_marks;
  for (std::size_t first = 0; first < order.size(); first += group) {
    const auto members = std::span(order).subspan(first, std::min(group, order.size() - first));
    shown.push_back(
        std::ranges::max(members, {}, [&](std::size_t i) { return found.distances[i]; }));
  }
  return shown;
}

Figure profile_figure_of(const Verification& verified) {
  constexpr int places_in_a_cell = 24;
  const Measured& last = verified.last();
  const Snapshot& truth = verified.truth().at(last.time);
  const Interval extent = truth.extent(1e-3);
  const Mesh& mesh = truth.mesh();
  const std::vector<std::size_t> shown = rows_to_show(last.comparison);
  const Names& names = last.answer->names;
  const bool at_y = verified.demands.sampling.at_y;
  Figure figure{"profile", names.size() > 2 ? 2U : 1U};
  for (std::size_t a = 0; a < names.size(); ++a) {
    const auto error_of = error_in(names[a], truth.equation);
    Series curve{"truth", {}, {}, Series::Style::exact};
    Series marks{label_of(last), {}, {}, Series::Style::specks, 1};
    for (const std::size_t i : shown) {
      marks.x.push_back(last.slice->places[i]);
      marks.y.push_back(last.slice->columns[a][i]);
    }
    // An angle is drawn on the file's turn, and goes on from one place to the next.
    double value = names[a].starts_with('z') ? marks.y.front() : 0;
    for (std::size_t cell = mesh.cell_of(extent.left); cell <= mesh.cell_of(extent.right); ++cell) {
      for (int i = 0; i <= places_in_a_cell; ++i) {
        const double y = mesh.point(cell, 2.0 * i / places_in_a_cell - 1);
        const Point point = at_y ? verified.truth().at(y, last.time) : truth.at(y);
        curve.x.push_back(at_y ? y : point.x);
        curve.y.push_back(value -= error_of(value, point));
      }
    }
    figure.panels.push_back(
        {fmt::format("t = {:g}", truth.time), {at_y ? "y" : "x"}, {names[a]}, {curve, marks}});
  }
  return figure;
}

Figure error_figure_of(const Verification& verified) {
  Panel panel{"", {"y, the place along the curve"}, {"distance from the truth", true}};
  for (const Measured* row : latest_rows(verified)) {
    Series& series =
        panel.series.emplace_back(Series{label_of(*row), {}, {}, Series::Style::line, row->file});
    for (const std::size_t i : rows_to_show(row->comparison)) {
      series.x.push_back(row->comparison.labels[i]);
      series.y.push_back(
          std::max({row->comparison.distances[i], 1e-6 * row->comparison.distance, least_shown}));
    }
  }
  return {"error", 1, {panel}};
}

Figure order_figure_of(const Verification& verified) {
  Series measured{"distance", {}, {}, Series::Style::points};
  for (const Measured* row : latest_rows(verified)) {
    measured.x.push_back(row->size);
    measured.y.push_back(std::max(row->comparison.distance, least_shown));
  }
  Panel panel{"", {"size", true}, {"distance from the truth", true}, {measured}};
  if (const auto order = verified.last().order) {
    Series slope{fmt::format("slope {:.2f}", *order), measured.x, {}, Series::Style::dashed, 6};
    for (const double size : slope.x)
      slope.y.push_back(measured.y.back() * std::pow(size / measured.x.back(), *order));
    panel.series.push_back(slope);
  }
  return {"convergence", 1, {panel}};
}

}  // namespace

Table table_of(const Verification& verified) {
  Table table{.columns = columns_named({"file", "size", "t", "l2", "linf", "distance", "order"})};
  const auto plain = [](double value) {
    return Cell{fmt::format("{:g}", value), fmt::format("{}", value)};
  };
  for (const Measured& row : verified.rows) {
    table.rows.push_back({{row.answer->file},
                          plain(row.size),
                          plain(row.time),
                          number_or_nothing(norm_of(row, &Norms::l2)),
                          number_or_nothing(norm_of(row, &Norms::linf)),
                          Cell::number(row.comparison.distance),
                          row.order ? Cell::order(row.order) : Cell()});
  }
  return table;
}

std::string json_of(const Verification& verified) {
  const Truth& truth = verified.truth();
  Json json{{"title", truth.problem().title},
            {"status", verified.failures.empty() ? "ok" : "failed"},
            {"message", fmt::format("{}", fmt::join(verified.failures, "\n"))},
            {"warnings", verified.warnings},
            {"hints", verified.hints},
            {"notes", verified.notes},
            {"equation", truth.problem().equation.name},
            {"truth", truth.problem().exact ? "exact solution" : "checked solve"},
            {"error_estimate", truth.uncertainty()}};
  for (const Measured& row : verified.rows) {
    json["files"].push_back({{"file", row.answer->file},
                             {"rows", row.slice->places.size()},
                             {"size", row.size},
                             {"t", row.time},
                             {"l2", or_null(norm_of(row, &Norms::l2))},
                             {"linf", or_null(norm_of(row, &Norms::linf))},
                             {"distance", row.comparison.distance},
                             {"order", or_null(row.order)},
                             {"missing", row.missing}});
  }
  return to_text(json);
}

std::vector<Figure> figures_of(const Verification& verified) {
  std::vector<Figure> figures{profile_figure_of(verified), error_figure_of(verified)};
  if (verified.last().coarser != nullptr) figures.push_back(order_figure_of(verified));
  return figures;
}

}  // namespace shortpulse::harness
