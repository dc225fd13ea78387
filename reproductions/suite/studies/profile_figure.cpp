// Figures 1 to 14: the numerical profile over the exact one, in x, a panel for each time and field.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/convergence/measure.hpp"
#include "common/output/shown.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t points_per_cell = 9;
constexpr std::size_t stored_samples = 16;

struct Profile {
  Series exact{"exact", {}, {}, Series::Style::exact};
  Series numerical{"numerical", {}, {}, Series::Style::numerical};
  double peak = 0;
  double field_error = 0;
  double x_error = 0;
};

/// Both curves at the same y, over each whole cell, so that the jumps between cells are drawn too.
Profile trace(const Snapshot& now, const Solution& solution, std::size_t field, double shear) {
  Profile profile;
  for (std::size_t cell = 0; cell < now.mesh().cells(); ++cell) {
    for (std::size_t i = 0; i < points_per_cell; ++i) {
      const double xi = 2.0 * static_cast<double>(i) / (points_per_cell - 1) - 1;
      const double y = now.mesh().point(cell, xi);
      Point ours = now.at(cell, xi);
      const Point exact = solution.at(y, now.time);
      for (const auto& [series, point] :
           {std::pair{&profile.exact, exact}, {&profile.numerical, ours}}) {
        series->x.push_back(point.x + shear * y);
        series->y.push_back(shown_value(now.equation, point.q, field));
      }
      for (std::size_t a = 0; a < max_components; ++a) ours.q[a] -= exact.q[a];
      profile.peak = std::max(profile.peak, now.equation.modulus(exact.q, field));
      profile.field_error = std::max(profile.field_error, now.equation.modulus(ours.q, field));
      profile.x_error = std::max(profile.x_error, std::abs(ours.x - exact.x));
    }
  }
  return profile;
}

/// The stretch of x on which the profile stands out from its background, with a margin.
Range frame(const Series& curve) {
  const auto [lowest, highest] = std::ranges::minmax(curve.y);
  const auto [left, right] = std::ranges::minmax(curve.x);
  Range range{right, left};
  for (std::size_t i = 0; i < curve.x.size(); ++i) {
    if (std::abs(curve.y[i] - curve.y.back()) < 0.02 * (highest - lowest)) continue;
    range = {std::min(range.low, curve.x[i]), std::max(range.high, curve.x[i])};
  }
  const double margin = 0.12 * (range.high - range.low);
  return {std::max(range.low - margin, left), std::min(range.high + margin, right)};
}

/// Gives the panels one vertical range, with room for the key.
void share_height(std::span<Panel> panels) {
  Range range;
  for (const Panel& panel : panels) {
    const auto [lowest, highest] = std::ranges::minmax(panel.series.front().y);
    range = {std::min(range.low, lowest), std::max(range.high, highest)};
  }
  const double height = range.high - range.low;
  for (Panel& panel : panels)
    panel.y.range = {range.low - 0.05 * height, range.high + 0.22 * height};
}

void record(Study& study, const Profile& profile, const std::string& name, double limit) {
  study.measurements.push_back({name + " error", profile.field_error});
  study.measurements.push_back({name + " error in x", profile.x_error, 1e-11});
  const Series& curve = profile.numerical;
  const Range shown = frame(profile.exact);
  const auto inside = [&](double x) { return x >= shown.low && x <= shown.high; };
  const auto& exact_x = profile.exact.x;
  // Rounded to whole cells, so that round-off in the frame cannot move the samples.
  const auto cell_of = [&](auto position) {
    return (position - exact_x.begin()) / points_per_cell;
  };
  const std::size_t first = cell_of(std::ranges::find_if(exact_x, inside) + 1);
  const std::size_t last =
      cell_of(std::ranges::find_if(exact_x.rbegin(), exact_x.rend(), inside).base() - 2);
  for (std::size_t sample = 0; sample < stored_samples; ++sample) {
    const std::size_t cell = first + (last - first) * sample / (stored_samples - 1);
    const std::size_t i = cell * points_per_cell + 2;
    study.measurements.push_back(
        {fmt::format("{} sample {}", name, sample), curve.y[i], 1e-10, 1e-8});
    study.measurements.push_back(
        {fmt::format("{} sample {} x", name, sample), curve.x[i], 1e-10, 1e-8});
  }
  study.findings.push_back(
      {fmt::format("{} is within {:g}% of the peak, in value and in x", name, 100 * limit),
       profile.field_error <= limit * profile.peak && profile.x_error <= limit * profile.peak,
       fmt::format("{:.2g}% and {:.2g}%", 100 * profile.field_error / profile.peak,
                   100 * profile.x_error / profile.peak)});
}

void add_panels(Study& study, Figure& figure, const Member& member) {
  const Case solved = read_case(member.document);
  const Value& settings = member.settings;
  const Names& fields = solved.equation.fields;
  const Value only_u = Value::of("u");
  const std::size_t first_panel = figure.panels.size();
  CheckedSolve solve = solved.solver();
  solve.advance(heeding_signals());
  for (const Snapshot& now : solve.prepare().snapshots) {
    const double time = now.time;
    if (!std::ranges::binary_search(solved.outputs, time)) continue;
    for (const Value& entry : (settings.has("fields") ? settings.at("fields") : only_u).list()) {
      const std::size_t field = std::ranges::find(fields, entry.choice(fields)) - fields.begin();
      const Profile profile =
          trace(now, exact_solution(solved), field, settings.real_or("shear", 0));
      const char letter = static_cast<char>('a' + figure.panels.size());
      const std::string shown = shown_name(solved.equation, field);
      record(study, profile, fmt::format("({}) {} at t = {:g}", letter, fields[field], time),
             settings.real_or("within", 0.01));
      const std::string label = member.label().empty() ? "" : member.label() + ", ";
      figure.panels.push_back({fmt::format("({}) {}t = {:g}", letter, label, time),
                               {settings.string_or("abscissa", "x"), false, frame(profile.exact)},
                               {shown},
                               {profile.exact, profile.numerical}});
    }
  }
  share_height(std::span(figure.panels).subspan(first_panel));
}

}  // namespace

void profile_figure(Study& study) {
  Figure figure{"figures/" + study.id};
  for (const Member& member : members(study, {"fields", "within", "shear", "abscissa"})) {
    add_panels(study, figure, member);
  }
  figure.columns = figure.panels.size() % 2 == 0 ? 2 : 1;
  study.figures.push_back(std::move(figure));
}

}  // namespace shortpulse::harness
