// Each invariant against time, net of the scheme's boundary flux, at a step and at half of it. What
// a scheme keeps may drift only by time error, and so must fall at the integrator's order.
#include <fmt/format.h>

#include <algorithm>
#include <shortpulse/parallel.hpp>

#include "common/convergence/convergence.hpp"
#include "suite/studies/conservation.hpp"
#include "suite/studies/criteria.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t intervals = 50;

struct Halved {
  History coarse{}, fine{};
};

Halved run_twice(const Member& member) {
  Case finer = member.solved;
  finer.method.step /= 2;
  return {record_history(member.solved, intervals, false), record_history(finer, intervals, false)};
}

std::string drift_name(const Member& member) {
  return member.label_or(member.solved.method.scheme);
}

/// The invariant that the member is said only to lose, if any.
std::string dissipated(const Member& member) {
  if (!member.settings.has("dissipates")) return "";
  Names names;
  for (const auto& entry : invariants_at_start(member.solved)) names.push_back(entry.first);
  return member.settings.at("dissipates").choice(names);
}

void check_drift(const Member& member) {
  check_history(member);
  (void)dissipated(member);
  if (member.solved.method.step == 0) {
    member.solved.document.at("time").refuse(
        "this study halves the step, so it needs mesh.cells, time.step and an integrator with a "
        "fixed step");
  }
}

void add_curves(Study& study, Panel& panel, const Member& member, const Halved& runs,
                const std::string& name) {
  const Names all{"H0", "H1", "H2", "E0"};
  const std::size_t colour = std::ranges::find(all, name) - all.begin();
  panel.series.push_back({name, runs.coarse.times, runs.coarse.relative_drift(name), {}, colour});
  panel.series.push_back({name + ", half step", runs.fine.times, runs.fine.relative_drift(name),
                          Series::Style::dashed, colour});
  for (const auto& [step, history] : {std::pair{"step", &runs.coarse}, {"half step", &runs.fine}}) {
    study.record(member,
                 change_measurement(fmt::format("{} {} {}", drift_name(member), name, step),
                                    history->largest_drift(name), history->at_end.at(name)));
  }
}

void judge(Study& study, Table& table, const Member& member, const Halved& runs,
           const std::string& name) {
  const std::string label = drift_name(member);
  const double coarse = runs.coarse.largest_drift(name);
  const double fine = runs.fine.largest_drift(name);
  const auto measured = observed_order(coarse, fine, 2);
  const int declared = order(member.solved.method.integrator);
  const bool time_error = criteria::has_order(measured, declared);
  const bool kept = promises(member.solved.method).keeps == name;
  table.rows.push_back({{member.named(label)},
                        {name},
                        {kept ? "yes" : "no"},
                        Cell::number(coarse),
                        Cell::number(fine),
                        time_error ? Cell::order(measured) : Cell{"set by the mesh"}});
  if (kept) {
    study.expect(member, {fmt::format("{} lets {} drift only at order {} in the step", label, name,
                                      declared),
                          time_error,
                          measured ? fmt::format("order {:.2f}", *measured)
                                   : "halving the step does not reduce it"});
  }
  const std::vector<double>& drifts = runs.fine.drifts.at(name);
  double rise = drifts.front();
  for (std::size_t i = 1; i < drifts.size(); ++i)
    rise = criteria::worse(rise, drifts[i] - drifts[i - 1]);
  study.observe(fmt::format("{} {} largest rise", label, name), rise);
  if (dissipated(member) == name) {
    study.expect(member,
                 {fmt::format("{} only loses {}", label, name), criteria::only_falls(drifts),
                  fmt::format("it changes by {:.2e}", drifts.back())});
  }
}

void tabulate_drift(Study& study) {
  const auto results = parallel_map(study.members, run_twice);
  Table table{
      .caption =
          "The largest drift over the run. The order is that of its fall as the step halves.",
      .columns =
          columns_named({"run", "invariant", "kept", "at the step", "at half the step", "order"}),
      .keys = 2};
  Figure figure{.columns = std::min<std::size_t>(results.size(), 3)};
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Member& member = study.members[i];
    figure.panels.push_back(
        {member.named(drift_name(member)), {"t"}, {"relative drift", true}, {}, true});
    for (const auto& entry : results[i].coarse.at_end) {
      add_curves(study, figure.panels.back(), member, results[i], entry.first);
      judge(study, table, member, results[i], entry.first);
    }
  }
  study.add_table(table);
  study.add_figure(std::move(figure));
}

}  // namespace

const Kind& drift_study() {
  static const Kind kind{.run_keys = {"dissipates"},
                         .check = check_drift,
                         .name = drift_name,
                         .perform = tabulate_drift};
  return kind;
}

}  // namespace shortpulse::harness
