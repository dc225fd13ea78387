// Figures 1 to 14: the numerical profile over the exact one, in x, a panel for each time and field.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/convergence/measure.hpp"
#include "common/io/limits.hpp"
#include "common/output/shown.hpp"
#include "suite/studies/criteria.hpp"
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
      profile.field_error =
          criteria::worse(profile.field_error, now.equation.modulus(ours.q, field));
      profile.x_error = criteria::worse(profile.x_error, std::abs(ours.x - exact.x));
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

/// a to z, then aa, ab and so on.
std::string letters_of(std::size_t index) {
  return (index < 26 ? "" : letters_of(index / 26 - 1)) + static_cast<char>('a' + index % 26);
}

/// `what` is such as "u at t = 1".
void record(Study& study, const Member& member, const Profile& profile, std::size_t index,
            const std::string& what) {
  const std::string name = fmt::format("({}) {}", letters_of(index), what);
  // Releases up to 1.2.0 went on from z through the bytes that follow it.
  const std::string former = as_utf8(fmt::format("({}) ", static_cast<char>('a' + index))) + what;
  const auto store = [&](Measurement measured) {
    measured.former_name = former + measured.name;
    measured.name.insert(0, name);
    study.record(member, std::move(measured));
  };
  store({" error", profile.field_error});
  store({" error in x", profile.x_error, 1e-11});
  const Series& curve = profile.numerical;
  const Range shown = frame(profile.exact);
  const auto inside = [&](double x) { return x >= shown.low && x <= shown.high; };
  const auto& exact_x = profile.exact.x;
  // Rounded to whole cells, so that round-off in the frame cannot move the samples.
  const auto cell_of = [&](std::ptrdiff_t point) {
    return std::clamp<std::ptrdiff_t>(point, 0, std::ssize(exact_x) - 1) / points_per_cell;
  };
  const std::size_t first = cell_of(std::ranges::find_if(exact_x, inside) - exact_x.begin() + 1);
  const std::size_t last = std::max(
      first,
      cell_of(exact_x.rend() - std::ranges::find_if(exact_x.rbegin(), exact_x.rend(), inside) - 2));
  for (std::size_t sample = 0; sample < stored_samples; ++sample) {
    const std::size_t cell = first + (last - first) * sample / (stored_samples - 1);
    const std::size_t i = cell * points_per_cell + 2;
    store({fmt::format(" sample {}", sample), curve.y[i], 1e-10, 1e-8});
    store({fmt::format(" sample {} x", sample), curve.x[i], 1e-10, 1e-8});
  }
  const double limit = member.settings.real_or("within", 0.01);
  study.expect(member,
               {fmt::format("{} is within {:g}% of the peak, in value and in x", name, 100 * limit),
                criteria::resolves(profile.field_error, profile.x_error, profile.peak, limit),
                fmt::format("{:.2g}% and {:.2g}%", 100 * profile.field_error / profile.peak,
                            100 * profile.x_error / profile.peak)});
}

std::vector<std::size_t> drawn_fields(const Member& member) {
  if (!member.settings.has("fields")) return {0};
  const Names& fields = member.solved.equation.fields;
  std::vector<std::size_t> drawn;
  for (const Value& entry : member.settings.at("fields").some())
    drawn.push_back(std::ranges::find(fields, entry.choice(fields)) - fields.begin());
  return drawn;
}

void add_panels(Study& study, Figure& figure, const Member& member) {
  const Case& solved = member.solved;
  const Value& settings = member.settings;
  const std::size_t first_panel = figure.panels.size();
  CheckedSolve solve = solved.solver();
  solve.advance(heeding_signals());
  for (const Snapshot& now : solve.prepare().snapshots) {
    if (!std::ranges::binary_search(solved.outputs, now.time)) continue;
    for (const std::size_t field : drawn_fields(member)) {
      const Profile profile =
          trace(now, exact_solution(solved), field, settings.real_or("shear", 0));
      const std::string what =
          fmt::format("{} at t = {:g}", solved.equation.fields[field], now.time);
      if (profile.peak == 0)
        solved.document.at("mesh").refuse(what +
                                          " is zero on this domain, so nothing would be checked");
      const std::size_t index = figure.panels.size();
      record(study, member, profile, index, what);
      const std::string label = member.named(member.label());
      figure.panels.push_back({fmt::format("({}) {}{}t = {:g}", letters_of(index), label,
                                           label.empty() ? "" : ", ", now.time),
                               {settings.string_or("abscissa", "x"), false, frame(profile.exact)},
                               {shown_name(solved.equation, field)},
                               {profile.exact, profile.numerical}});
    }
  }
  share_height(std::span(figure.panels).subspan(first_panel));
}

void check_profiles(const Member& member) {
  (void)exact_solution(member.solved);
  (void)drawn_fields(member);
  if (member.solved.outputs.empty()) (void)member.document.at("time.outputs").some();
  if (const Value* within = member.settings.find("within")) (void)within->positive();
}

void draw_profiles(Study& study) {
  std::size_t panels = 0;
  for (const Member& member : study.members) {
    panels += member.solved.outputs.size() * drawn_fields(member).size();
    if (panels <= limits::study_panels) continue;
    member.solved.document.at("time.outputs")
        .refuse(fmt::format("this makes {} panels, and the limit for a study is {}", panels,
                            limits::study_panels));
  }
  Figure figure{.columns = panels == 1 || panels == 3 ? 1U : 2U};
  for (const Member& member : study.members) add_panels(study, figure, member);
  study.add_figure(std::move(figure));
}

}  // namespace

const Kind& profile_figure() {
  static const Kind kind{.run_keys = {"fields", "within", "shear", "abscissa"},
                         .check = check_profiles,
                         .name = [](const Member& member) { return member.label(); },
                         .perform = draw_profiles};
  return kind;
}

}  // namespace shortpulse::harness
