// Tables 5, 7 and 8: how far the invariants change, as the paper measures it. Each run is repeated
// at a converged step, and under the conservative integrator.
#include <fmt/format.h>

#include <cmath>
#include <shortpulse/parallel.hpp>

#include "suite/studies/conservation.hpp"
#include "suite/studies/layout.hpp"

namespace shortpulse::harness {
namespace {

constexpr double converged_fraction = 1.0 / 16;  // RK4's error falls 65000 times

struct Runs {
  Case solved{};
  Invariants paper{}, converged{}, conservative{};
  Invariants as_run{};  ///< empty if no setting is inferred
};

/// H0 at t = 0 with the L2 projection of q itself, and not the q that the scheme recovers.
double projected_h0(const Case& solved, Snapshot start) {
  for (std::size_t a = 0; a < start.q.size(); ++a) {
    start.q[a] = Field::project(start.mesh(), start.q[a].degree(),
                                [&](double y) { return exact_solution(solved).at(y, 0).q[a]; });
  }
  const Equation& family = solved.equation;
  return start.integrate(
      [&](const Point& p) { return (family.c * (p.rho - 1) + 1) * family.pair(p.q, p.q); });
}

Invariants run_as_inferred(const Member& member) {
  const Case solved = member.read(member.document);
  Invariants invariants = run_to_end(solved).invariants();
  const Value* h0 = member.settings.find("initial_h0");
  if (h0 != nullptr && h0->choice({"recovered", "projected"}) == "projected") {
    invariants.at("H0").initial = projected_h0(solved, solved.solver().simulation().snapshot());
  }
  return invariants;
}

Runs run_each_way(const Member& member) {
  Runs runs{read_case(member.document)};
  Simulation paper = run_to_end(runs.solved);
  runs.paper = paper.invariants();
  Case varied = runs.solved;
  varied.method.step = converged_fraction * paper.method().step;
  runs.converged = run_to_end(varied).invariants();
  varied.method = runs.solved.method;
  varied.method.integrator = Integrator::conservative;
  runs.conservative = run_to_end(varied).invariants();
  if (const auto inferred = as_run(member)) runs.as_run = run_as_inferred(*inferred);
  return runs;
}

const PaperCell* compare(Study& study, BesidePrinted& beside, const Case& solved,
                         const std::string& name, const Invariant& invariant) {
  const double change = std::abs(invariant.change());
  study.record(
      change_measurement(fmt::format("{} {} change", short_name(solved), name), change, invariant),
      beside.reading);
  beside.values.add(labels_of(solved, name), "Δ" + name, Cell::number(change));
  const PaperCell* cell = study.compare(solved, name, "change", change, beside.reading);
  if (cell != nullptr) beside.add_printed(labels_of(solved, name), "Δ" + name, *cell);
  return cell;
}

}  // namespace

void change_table(Study& study) {
  const auto list = members(study, {"rows", "columns", "as_run", "repeats"});
  const std::string caption =
      "|H(T) − H(0)| with no boundary flux taken off, beside the printed value.";
  BesidePrinted inferred(study, Reading::as_run, caption);
  BesidePrinted described(study, Reading::described, caption);
  Pivot converged =
      layout_of(study,
                "As described, at a sixteenth of the step. A star marks the cells that time error "
                "dominates: there it is larger than what remains.",
                "(converged step)");
  Pivot conservative =
      layout_of(study,
                "Under the conservative integrator at the paper's step: the change, the drift "
                "net of the scheme's boundary flux, and the printed value.",
                "");
  for (const Runs& runs : parallel_map(list, run_each_way)) {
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
      const PaperCell* cell = compare(study, described, solved, name, invariant);
      converged.add(labels_of(solved, name), label, at_converged_step);
      conservative.add(labels_of(solved, name), label,
                       record("conservative change", kept.change()));
      conservative.add(labels_of(solved, name), name + " drift",
                       record("conservative drift", kept.drift()));

      if (cell != nullptr)
        conservative.add(labels_of(solved, name), label + " printed", cell->printed_cell());
      if (!runs.as_run.empty()) compare(study, inferred, solved, name, runs.as_run.at(name));
      if (promises(solved.method).keeps == name) {
        study.findings.push_back(
            kept_to_round_off(short_name(solved), name, std::abs(kept.drift() / kept.initial)));
      }
    }
  }
  study.sheets = {sheet_of(study, inferred, described, converged),
                  {study.id + "-conservative", {conservative.table()}}};
}

}  // namespace shortpulse::harness
