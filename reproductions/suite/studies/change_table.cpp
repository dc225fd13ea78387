// Tables 5, 7 and 8: how far the invariants change, as the paper measures it. Each run is repeated
// at a converged step, and under the conservative integrator.
#include <fmt/format.h>

#include <cmath>
#include <shortpulse/parallel.hpp>

#include "suite/studies/article.hpp"
#include "suite/studies/conservation.hpp"

namespace shortpulse::harness {
namespace {

constexpr double converged_fraction = 1.0 / 16;  // RK4's error falls 65000 times

struct Runs {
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

bool projects_h0(const Member& member) {
  const Value* h0 = member.settings.find("initial_h0");
  if (h0 == nullptr) return false;
  if (!invariants_at_start(member.solved).contains("H0"))
    h0->refuse(member.solved.method.scheme + " has no H0");
  return h0->choice({"recovered", "projected"}) == "projected";
}

Invariants run_as_inferred(const Member& member) {
  const Case& solved = member.solved;
  Invariants invariants = run_to_end(solved).invariants();
  if (projects_h0(member))
    invariants.at("H0").initial = projected_h0(solved, solved.solver().simulation().snapshot());
  return invariants;
}

Runs run_each_way(const Member& member) {
  Simulation paper = run_to_end(member.solved);
  Runs runs{paper.invariants()};
  Case varied = member.solved;
  varied.method.step = converged_fraction * paper.method().step;
  runs.converged = run_to_end(varied).invariants();
  varied.method = member.solved.method;
  varied.method.integrator = Integrator::conservative;
  runs.conservative = run_to_end(varied).invariants();
  for (const Member& inferred : member.as_run) runs.as_run = run_as_inferred(inferred);
  return runs;
}

void check_changes(const Member& member) {
  require_time_to_pass(member);
  (void)projects_h0(member);
  if (member.solved.accuracy)
    member.solved.document.at("accuracy").refuse("this study needs mesh.cells, and no accuracy");
}

class ChangeTables {
 public:
  explicit ChangeTables(Study& study) : study_(study), layout_(study, {}) {}

  void add(const Member& member, const Runs& runs, const std::string& name) {
    const Invariant& invariant = runs.paper.at(name);
    const Labels labels = layout_.labels(member, member.solved.cells, name);
    const auto record = [&](const char* kind, double change, const Invariant& of, Reading reading) {
      const std::string stored = fmt::format("{} {} {}", short_name(member.solved), name, kind);
      study_.record(member, change_measurement(stored, std::abs(change), of), reading);
      return Cell::number(std::abs(change));
    };
    const std::string heading = "Δ" + name;
    const auto compare = [&](BesidePrinted& beside, const Invariant& of) {
      beside.values.add(labels, heading, record("change", of.change(), of, beside.reading));
      study_.observe(fmt::format("{} {} initial", short_name(member.solved), name),
                     std::abs(of.initial), beside.reading);
      const PaperCell* cell =
          study_.compare(member.solved, name, "change", std::abs(of.change()), beside.reading);
      if (cell != nullptr) beside.add_printed(labels, heading, *cell);
      return cell;
    };
    const double remainder = runs.converged.at(name).change();
    Cell converged = record("converged", remainder, invariant, Reading::described);
    if (std::abs(invariant.change() - remainder) > std::abs(remainder)) converged.text += " *";
    if (member.solved.method.integrator != Integrator::adaptive)
      converged_.add(labels, heading, converged);
    const PaperCell* cell = compare(described_, invariant);

    const Invariant& kept = runs.conservative.at(name);
    conservative_.add(labels, heading,
                      record("conservative change", kept.change(), invariant, Reading::described));
    conservative_.add(labels, name + " drift",
                      record("conservative drift", kept.drift(), invariant, Reading::described));
    if (cell != nullptr) conservative_.add(labels, heading + " printed", cell->printed_cell());
    if (runs.as_run.contains(name)) compare(inferred_, runs.as_run.at(name));
    if (promises(member.solved.method).keeps == name) {
      study_.expect(member, kept_to_round_off(short_name(member.solved), name,
                                              std::abs(kept.drift() / kept.initial)));
    }
  }

  void finish() {
    study_.sheets = {sheet_of(study_, inferred_, described_, converged_),
                     {study_.id + "-conservative", {conservative_.table()}}};
    article_.add_readings(inferred_, described_, caption);
    article_.add("-converged", converged_);
    article_.add("-conservative", conservative_);
  }

 private:
  static constexpr const char* caption = "|H(T) − H(0)| with no boundary flux taken off";

  Study& study_;
  Layout layout_;
  Article article_{study_, layout_};
  BesidePrinted inferred_{study_, layout_, Reading::as_run, caption};
  BesidePrinted described_{study_, layout_, Reading::described, caption};
  Pivot converged_ = layout_.pivot(
      "As described, at a sixteenth of the step. A star marks the cells that time error "
      "dominates: there it is larger than what remains.",
      "(converged step)");
  Pivot conservative_ = layout_.pivot(
      "Under the conservative integrator at the same step: the change, and the drift net of the "
      "scheme's boundary flux.",
      "");
};

void tabulate_changes(Study& study) {
  ChangeTables tables(study);
  const auto results = parallel_map(study.members, run_each_way);
  for (std::size_t i = 0; i < results.size(); ++i) {
    for (const auto& entry : results[i].paper)
      tables.add(study.members[i], results[i], entry.first);
  }
  tables.finish();
}

}  // namespace

const Kind& change_table() {
  static const Kind kind{.study_keys = {"rows", "columns", "as_run", "repeats", "article"},
                         .as_run_keys = {"initial_h0"},
                         .check = check_changes,
                         .name = [](const Member& member) { return short_name(member.solved); },
                         .perform = tabulate_changes};
  return kind;
}

}  // namespace shortpulse::harness
