// Tables 5, 7 and 8: how far the invariants change, as the paper measures it. Each run is repeated
// at a converged step, and under the conservative integrator.
#include <fmt/format.h>

#include <cmath>

#include "io/parallel.hpp"
#include "studies/conservation.hpp"
#include "studies/grid.hpp"

namespace shortpulse::harness {
namespace {

constexpr double converged_fraction = 1.0 / 16;  // RK4's error falls 65000 times

struct Runs {
  Case solved{};
  Invariants paper{}, converged{}, conservative{};
};

Runs run_three_ways(const Member& member) {
  Runs runs{read_case(member.document)};
  Simulation paper = solve(runs.solved);
  runs.paper = paper.invariants();
  Case varied = runs.solved;
  varied.method.step = converged_fraction * paper.method().step;
  runs.converged = solve(varied).invariants();
  varied.method = runs.solved.method;
  varied.method.integrator = Integrator::conservative;
  runs.conservative = solve(varied).invariants();
  return runs;
}

}  // namespace

void change_table(Study& study) {
  Grid beside(study, "|H(T) − H(0)| with no boundary flux taken off, beside the printed value.",
              "");
  Grid ratios(study, "Ours divided by the printed value, and the verdict.", "ratio");
  Grid converged(study,
                 "The same at a sixteenth of the step. A star marks the cells that time error "
                 "dominates: there it is larger than what remains.",
                 "(converged step)");
  Grid conservative(study,
                    "Under the conservative integrator at the paper's step: the change, the drift "
                    "net of the scheme's boundary flux, and the printed value.",
                    "");
  for (const Runs& runs : parallel_map(members(study, {"rows", "columns"}), run_three_ways)) {
    const Case& solved = runs.solved;
    for (const auto& [name, invariant] : runs.paper) {
      const auto record = [&](const char* kind, double change) {
        study.measurements.push_back(change_measurement(
            fmt::format("{} {} {}", short_name(solved), name, kind), std::abs(change), invariant));
        return Cell::number(std::abs(change));
      };
      const std::string label = "Δ" + name;
      const Invariant& kept = runs.conservative.at(name);
      const double remainder = runs.converged.at(name).change();
      Cell at_converged_step = record("converged", remainder);
      if (std::abs(invariant.change() - remainder) > std::abs(remainder))
        at_converged_step.text += " *";
      beside.add(solved, name, label, record("change", invariant.change()));
      converged.add(solved, name, label, at_converged_step);
      conservative.add(solved, name, label, record("conservative change", kept.change()));
      conservative.add(solved, name, name + " drift", record("conservative drift", kept.drift()));

      if (const auto* cell = study.compare(solved, name, "change", std::abs(invariant.change()))) {
        for (Grid* grid : {&beside, &conservative}) {
          grid->add(solved, name, label + " printed", {cell->printed_text, "", "printed"});
        }
        ratios.add(solved, name, label, cell->ratio());
      }
      if (scheme(solved.method.scheme).keeps == name) {
        study.findings.push_back(
            kept_to_round_off(short_name(solved), name, std::abs(kept.drift() / kept.initial)));
      }
    }
  }
  Sheet sheet{study.id, {beside.table(), ratios.table(), converged.table()}};
  std::erase_if(sheet.tables, [](const Table& table) { return table.rows.empty(); });
  study.sheets = {sheet, {study.id + "-conservative", {conservative.table()}}};
}

}  // namespace shortpulse::harness
