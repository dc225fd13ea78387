// The error against the degree, on a fixed mesh.
#include <fmt/format.h>

#include <algorithm>
#include <shortpulse/parallel.hpp>

#include "common/convergence/measure.hpp"
#include "common/output/pivot.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {
namespace {

std::string degree_name(const Member& member) {
  return fmt::format("{} P{}", member.label(), member.solved.method.degree);
}

void check_degrees(const Member& member) {
  (void)exact_solution(member.solved);
  (void)member.settings.at("reaches").positive();
  if (member.settings.real_or("floor", 0) < 0)
    member.settings.at("floor").refuse("must not be negative");
  if (member.solved.accuracy)
    member.solved.document.at("accuracy").refuse("this study needs mesh.cells, and no accuracy");
}

void tabulate_degrees(Study& study) {
  const auto measured = parallel_map(study.members, [](const Member& member) {
    return errors(run_to_end(member.solved).snapshot(), exact_solution(member.solved)).at("u").linf;
  });
  Pivot table({"degree"}, {}, "The largest error in u at the end.");
  Panel panel{"", {"degree"}, {"largest error in u", true}, {}, true};
  const auto curve_of = [](const Member& member) { return member.named(member.label()); };
  for (std::size_t i = 0; i < measured.size(); ++i) {
    const Member& member = study.members[i];
    const int degree = member.solved.method.degree;
    const std::string curve = curve_of(member).empty() ? "error" : curve_of(member);
    Series& series = panel.curve(curve, Series::Style::points);
    series.x.push_back(degree);
    series.y.push_back(measured[i]);
    table.add({{"degree", fmt::format("P{}", degree)}}, curve, Cell::number(measured[i]));
    study.record(member, {degree_name(member), measured[i],
                          member.settings.real_or("floor", Measurement().floor)});
    const double target = member.settings.at("reaches").real();
    const auto goes_further = [&](const Member& other) {
      return other.solved.method.degree > degree && other.settings.at("reaches").real() == target &&
             curve_of(other) == curve_of(member);
    };
    if (std::ranges::any_of(study.members, goes_further)) continue;
    study.expect(member, {fmt::format("{} has an error under {:g} at P{}",
                                      member.label_or("the run"), target, degree),
                          measured[i] < target, fmt::format("{:.1e}", measured[i])});
  }
  study.add_table(table.table());
  study.add_figure({.panels = {panel}});
}

}  // namespace

const Kind& degree_study() {
  static const Kind kind{.run_keys = {"reaches", "floor"},
                         .check = check_degrees,
                         .name = degree_name,
                         .perform = tabulate_degrees,
                         .binds_its_scheme = "its limits on the error are those of its own scheme"};
  return kind;
}

}  // namespace shortpulse::harness
