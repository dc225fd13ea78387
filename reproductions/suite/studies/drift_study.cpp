// Each invariant against time, net of the scheme's boundary flux, at a step and at half of it. What
// a scheme keeps may drift only by time error, and so must fall at the integrator's order.
#include <fmt/format.h>

#include "suite/studies/conservation.hpp"

namespace shortpulse::harness {
namespace {

struct Halved {
  std::array<History, 2> runs{};
  Finding kept{};
};

/// The run at 2^-halvings of the case's step. All stop at the same times.
History at_smaller_step(Case solved, int halvings) {
  const double step = solved.method.step;
  solved.method.step = std::ldexp(step, -halvings);
  return follow_closely(solved, step);
}

Halved run_twice(const Member& member) {
  Case solved = member.solved;
  if (solved.method.step == 0)
    solved.method.step = std::min(start_run(solved).method().step, solved.end / 50);
  Halved halved{{at_smaller_step(solved, 0), at_smaller_step(solved, 1)}};
  const std::string name = promises(solved.method).keeps;
  if (name.empty()) return halved;
  const auto judge = [&](std::span<const History> runs) {
    return is_time_error(runs, name, promises_in_time(solved.method).order);
  };
  halved.kept = judge(halved.runs);
  // Two terms of the time error may cancel at one step, and the usual quadrature of the sine has a
  // drift of its own. The promise is broken only if it is without both.
  if (solved.method.quadrature == 0)
    solved.method.quadrature = fine_quadrature(solved.method.degree);
  std::vector<History> further;
  for (int halvings = 0; halvings < 5 && halved.kept.fails(); ++halvings) {
    further.push_back(at_smaller_step(solved, halvings));
    if (halvings == 0) continue;
    halved.kept = judge(further);
    const auto drift = [&](int i) { return further[i].invariants.at(name).at_end.drift(); };
    if (std::abs(drift(halvings - 1) / drift(halvings) - 1) < 1e-3) break;  // it is the mesh's
  }
  return halved;
}

std::string drift_name(const Member& member) {
  return member.label_or(member.solved.method.scheme);
}

/// The invariant that the member is said only to lose, if any.
std::string dissipated(const Member& member) {
  const Value* given = member.settings.find("dissipates");
  return given == nullptr ? "" : given->choice(invariants_of(member.solved));
}

void check_drift(const Member& member) {
  check_history(member);
  (void)dissipated(member);
  if (member.solved.method.integrator == Integrator::adaptive) {
    member.solved.document.at("time").refuse(
        "this study halves the step, so it needs mesh.cells, and an integrator with a fixed step");
  }
}

void add_invariant(Study& study, Table& table, Panel& panel, const Member& member,
                   const Halved& halved, const std::string& name) {
  const std::string label = drift_name(member);
  const Names all{"H0", "H1", "H2", "E0"};
  const std::size_t colour = std::ranges::find(all, name) - all.begin();
  const std::vector<double>& times = halved.runs[0].stops;
  const Course& coarse = halved.runs[0].invariants.at(name);
  const Course& fine = halved.runs[1].invariants.at(name);
  panel.series.push_back({name, times, coarse.relative_drifts(), {}, colour});
  panel.series.push_back(
      {name + ", half step", times, fine.relative_drifts(), Series::Style::dashed, colour});
  const Measurement whole = coarse.largest_drift(fmt::format("{} {} step", label, name));
  const Measurement half = fine.largest_drift(fmt::format("{} {} half step", label, name));
  study.record(member, whole);
  study.record(member, half);

  const int order = promises_in_time(member.solved.method).order;
  const bool kept = promises(member.solved.method).keeps == name;
  Cell cause = Cell::order(std::log2(whole.value / half.value));
  if (!kept && is_time_error(halved.runs, name, order).fails()) cause = {"set by the mesh"};
  if (half.value <= half.floor) cause = {"round-off"};
  table.rows.push_back({{member.named(label)},
                        {name},
                        {kept ? "yes" : "no"},
                        Cell::number(whole.value),
                        Cell::number(half.value),
                        cause});
  if (kept) {
    study.expect(member,
                 fmt::format("{} lets {} drift only at order {} in the step", label, name, order),
                 halved.kept);
  }

  std::vector<Measurement> series{{"t = 0"}};
  double rise = -HUGE_VAL;
  for (std::size_t i = 0; i < times.size(); ++i) {
    rise = worse(rise, fine.drifts[i] - series.back().value);
    const double time_error = std::abs(coarse.drifts[i] - fine.drifts[i]);
    series.push_back({fmt::format("t = {:g}", times[i]), fine.drifts[i], fine.scale,
                      std::max(fine.floor + time_error, series.back().floor)});
  }
  study.observe(fmt::format("{} {} largest rise", label, name), rise);
  if (dissipated(member) == name)
    study.expect(member, fmt::format("{} only loses {}", label, name), never_rises(series));
}

void tabulate_drift(Study& study) {
  const auto results = measure_members(study, run_twice);
  Table table{
      .caption =
          "The largest drift over the run. The order is that of its fall as the step halves.",
      .columns =
          columns_named({"run", "invariant", "kept", "at the step", "at half the step", "order"}),
      .keys = 2};
  Figure figure{.columns = std::min<std::size_t>(results.size(), 3)};
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Member& member = study.members[i];
    figure.panels.push_back({member.named(drift_name(member)), {"t"}, {"relative drift", true}});
    for (const auto& entry : results[i].runs[0].invariants)
      add_invariant(study, table, figure.panels.back(), member, results[i], entry.first);
    // Of ours, `changes` and `long-run` hold the conservative one to this.
    if (member.solved.method.integrator != Integrator::conservative)
      expect_kept_in_time(study, member, drift_name(member), results[i].runs[0]);
    note_if_none_is_kept(study, member, drift_name(member));
  }
  study.add_table(table);
  study.add_figure(std::move(figure));
}

}  // namespace

const Kind& drift_study() {
  static const Kind kind{.run_keys = {"dissipates"},
                         .complete = use_rk4,
                         .check = check_drift,
                         .name = drift_name,
                         .perform = tabulate_drift};
  return kind;
}

}  // namespace shortpulse::harness
