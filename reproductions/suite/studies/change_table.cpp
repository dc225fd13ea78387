// Tables 5, 7 and 8: how far the invariants change, as the paper measures it. Each run is repeated
// at a converged step, and under the conservative integrator.
#include <fmt/format.h>

#include "suite/studies/article.hpp"
#include "suite/studies/conservation.hpp"

namespace shortpulse::harness {
namespace {

constexpr double converged_fraction = 1.0 / 16;  // RK4's error falls 65000 times

struct Runs {
  std::map<std::string, Course> paper{}, converged{}, conservative{};
  std::map<std::string, Course> as_run{};  ///< empty if no setting is inferred
};

/// H0 at t = 0 with the L2 projection of q itself, and not the q that the scheme recovers.
double projected_h0(const Case& solved, Snapshot start) {
  for (std::size_t a = 0; a < start.q.size(); ++a) {
    start.q[a] = Field::project(start.mesh(), start.q[a].degree(),
                                [&](double y) { return exact_solution(solved).at(y, 0).q[a]; });
  }
  const Equation& family = solved.equation;
  return start.integrate(
      [&](const Point& p) { return family.r_of(p.rho) * family.pair(p.q, p.q); });
}

bool projects_h0(const Member& member) {
  const Value* h0 = member.settings.find("initial_h0");
  if (h0 == nullptr) return false;
  if (member.solved.route() != Route::coupled_dispersionless)
    h0->refuse(member.solved.method.scheme + " has no H0");
  return h0->choice({"recovered", "projected"}) == "projected";
}

Runs run_each_way(const Member& member) {
  const History paper = follow(member.solved);
  Runs runs{paper.invariants};
  Case varied = member.solved;
  varied.method.step = converged_fraction * paper.step;
  runs.converged = follow(varied).invariants;
  varied.method = member.solved.method;
  varied.method.integrator = Integrator::conservative;
  varied.method.tableau.reset();
  runs.conservative = follow(varied).invariants;
  for (const Member& inferred : member.as_run) {
    const Case& solved = inferred.solved;
    runs.as_run = follow(solved).invariants;
    if (projects_h0(inferred))
      runs.as_run.at("H0").at_end.initial = projected_h0(solved, start_run(solved).snapshot());
  }
  return runs;
}

void check_changes(const Member& member) {
  require_invariants(member);
  (void)projects_h0(member);
  if (member.solved.accuracy)
    member.solved.document.at("accuracy").refuse("this study needs mesh.cells, and no accuracy");
}

class ChangeTables {
 public:
  explicit ChangeTables(Study& study) : study_(study), layout_(study, {}) {}

  void add(const Member& member, const Runs& runs, const std::string& name) {
    const Labels labels = layout_.labels(member, member.solved.cells, name);
    const std::string stored = fmt::format("{} {} ", short_name(member.solved), name);
    const auto record = [&](const char* kind, double change, const Course& of,
                            Reading reading = Reading::described) {
      study_.record(member, of.measured(stored + kind, change), reading);
      return Cell::number(std::abs(change));
    };
    const std::string heading = "Δ" + name;
    const auto compare = [&](BesidePrinted& beside, const Course& of) {
      const double change = std::abs(of.at_end.change());
      beside.values.add(labels, heading, record("change", change, of, beside.reading));
      study_.observe(stored + "initial", std::abs(of.at_end.initial), beside.reading);
      const PaperCell* cell = study_.compare(member.solved, name, "change", change, beside.reading);
      if (cell != nullptr) beside.add_printed(labels, heading, *cell);
      return cell;
    };
    const double remainder = runs.converged.at(name).at_end.change();
    Cell converged = record("converged", remainder, runs.converged.at(name));
    if (std::abs(runs.paper.at(name).at_end.change() - remainder) > std::abs(remainder))
      converged.text += " *";
    if (member.solved.method.integrator != Integrator::adaptive)
      converged_.add(labels, heading, converged);
    const PaperCell* cell = compare(described_, runs.paper.at(name));

    const Course& kept = runs.conservative.at(name);
    conservative_.add(labels, heading, record("conservative change", kept.at_end.change(), kept));
    conservative_.add(labels, name + " drift",
                      record("conservative drift", kept.at_end.drift(), kept));
    if (cell != nullptr) conservative_.add(labels, heading + " printed", cell->printed_cell());
    if (runs.as_run.contains(name)) compare(inferred_, runs.as_run.at(name));
    if (promises(member.solved.method).keeps != name) return;
    study_.expect(member,
                  fmt::format("{} keeps {} under the conservative integrator",
                              short_name(member.solved), name),
                  stays_under_floor(kept.largest_drift(name)));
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
  const auto results = measure_members(study, run_each_way);
  for (std::size_t i = 0; i < results.size(); ++i) {
    for (const auto& entry : results[i].paper)
      tables.add(study.members[i], results[i], entry.first);
    if (study.members[i].solved.method.integrator != Integrator::conservative)
      expect_kept_in_time(study, study.members[i], short_name(study.members[i].solved),
                          {.invariants = results[i].paper});
    note_if_none_is_kept(study, study.members[i], short_name(study.members[i].solved));
  }
  tables.finish();
}

}  // namespace

const Kind& change_table() {
  static const Kind kind{.study_keys = {"rows", "columns", "as_run", "repeats", "article"},
                         .as_run_keys = {"initial_h0"},
                         .check = check_changes,
                         .name = [](const Member& member) { return short_name(member.solved); },
                         .perform = tabulate_changes,
                         .compares_schemes = true};
  return kind;
}

}  // namespace shortpulse::harness
