// Errors and orders under refinement, in the true norms; and for Tables 3, 4 and 6, in the paper's.
#include <fmt/format.h>

#include <shortpulse/parallel.hpp>

#include "suite/studies/article.hpp"
#include "suite/studies/refinement.hpp"

namespace shortpulse::harness {
namespace {

struct Readings {
  Refinement described{};
  Refinement as_run{};  ///< empty if no setting is inferred
  /// What the printed errors are of, if not what their heading says.
  std::string quantity_as_run{};
};

/// The paper's norm is there to meet its printed numbers, and would mislead anywhere else.
bool meets_the_paper(const Study& study) {
  const bool is_ours = study.file.origin == StudyFile::Origin::paper;
  return !study.paper.empty() ||
         (is_ours && (study.id == study.file.id() || study.document.has("as_run")));
}

/// One error of a member down its meshes. Its rows are named for the scheme as described.
struct ErrorColumn {
  Study& study;
  const Layout& layout;
  const Member& member;
  const Readings& levels;
  std::string quantity;
  Norm norm;

  [[nodiscard]] const std::string& measured(Reading reading) const {
    const bool misheaded = reading == Reading::as_run && !levels.quantity_as_run.empty();
    return misheaded ? levels.quantity_as_run : quantity;
  }

  double add(Pivot& table, std::size_t i, Reading reading, Convergence Refinement::* kind) const {
    const Convergence& errors =
        (reading == Reading::as_run ? levels.as_run : levels.described).*kind;
    const Case& solved = levels.described.cases[i];
    errors.set_out(table, layout.labels(member, solved.cells, measured(reading)), i,
                   measured(reading), norm);
    const double error = errors.error(i, measured(reading), norm);
    const bool is_true = kind == &Refinement::errors;
    const bool is_shown = meets_the_paper(study) || member.settings.has("paper_l2_factor");
    if (!is_true || reading == Reading::described) {
      study.record(member,
                   {.name = fmt::format("{} {} {} {}", short_name(solved), quantity, norm.key,
                                        is_true ? "true" : "paper"),
                    .value = error,
                    .is_optional = !is_true && !is_shown && reading == Reading::described},
                   reading);
    }
    // A claim is judged in the true norm as described, and in the paper's own as run.
    if (is_true == (reading == Reading::described)) {
      const std::string name = fmt::format("{} {} {}", short_name(solved), quantity, norm.key);
      study.observe(name, error, reading);
      study.observe(name + " order", errors.order(i, measured(reading), norm).value_or(NAN),
                    reading);
    }
    return error;
  }

  void compare(BesidePrinted& beside, std::size_t i) const {
    const double ours = add(beside.values, i, beside.reading, &Refinement::paper_errors);
    const Case& solved = levels.described.cases[i];
    const PaperCell* cell = study.compare(solved, quantity, norm.key, ours, beside.reading);
    if (cell == nullptr) return;
    const Labels labels = layout.labels(member, solved.cells, measured(beside.reading));
    beside.add_printed(labels, norm.symbol, *cell);
    Cell printed_order = Cell::order(cell->printed_order);
    printed_order.mark = "printed";
    beside.values.add(labels, fmt::format("{} printed order", norm.symbol), printed_order);
  }
};

Readings refine_both_ways(const Member& member) {
  Readings levels{refine(member, true)};
  for (const Member& inferred : member.as_run) {
    levels.as_run = refine(inferred, true);
    if (const Value* quantity = inferred.settings.find("quantity"))
      levels.quantity_as_run = quantity->choice(measured_quantities(inferred.solved));
  }
  return levels;
}

void check_errors(const Member& member) {
  (void)exact_solution(member.solved);
  (void)quantities_of(member);
  if (const Value* factor = member.settings.find("paper_l2_factor")) (void)factor->positive();
  if (const Value* cells = member.settings.find("where.mesh.cells"))
    cells->refuse("an entry holds for all the meshes of a member");
}

void tabulate_errors(Study& study) {
  const Layout layout(study, {"cells", "quantity"});
  Article article(study, layout);
  const std::string caption = "errors in the paper's norm";
  BesidePrinted inferred(study, layout, Reading::as_run, caption);
  BesidePrinted described(study, layout, Reading::described, caption);
  const bool is_beside_paper = meets_the_paper(study);
  BesidePrinted truth(study, layout, Reading::described, "errors in the true norms");
  BesidePrinted truth_as_run(study, layout, Reading::as_run, "errors in the true norms");
  if (is_beside_paper)
    truth.values = layout.pivot("As described: errors in the true norms.", "(true norm)");
  const auto results = parallel_map(study.members, refine_both_ways);
  for (std::size_t m = 0; m < results.size(); ++m) {
    const Member& member = study.members[m];
    const Readings& levels = results[m];
    for (const std::string& quantity : quantities_of(member)) {
      for (std::size_t i = 0; i < levels.described.cases.size(); ++i) {
        for (const Norm& norm : both_norms) {
          const ErrorColumn column{study, layout, member, levels, quantity, norm};
          column.compare(described, i);
          column.add(truth.values, i, Reading::described, &Refinement::errors);
          if (levels.as_run.cases.empty()) continue;
          column.compare(inferred, i);
          if (!is_beside_paper)
            column.add(truth_as_run.values, i, Reading::as_run, &Refinement::errors);
        }
      }
      const OrderVerdict verdict = judge_order(levels.described, quantity);
      study.expect(member, {fmt::format("{} has order {} in {}", study.kind->name(member),
                                        verdict.declared, quantity),
                            verdict.holds, verdict.evidence});
    }
  }
  const std::string in_paper_norm =
      "Errors in the paper's norm, which samples five points in each cell";
  if (is_beside_paper) {
    study.sheets.push_back(sheet_of(study, inferred, described, truth.values));
    article.add_readings(inferred, described, in_paper_norm);
  } else {
    study.sheets.push_back(sheet_of(study, truth_as_run, truth, layout.pivot("", "")));
    article.add_readings(truth_as_run, truth, "Errors in the true norms");
    const auto asks_for_it = [](const Member& one) { return one.settings.has("paper_l2_factor"); };
    if (study.is_outside() && std::ranges::any_of(study.members, asks_for_it))
      article.add("-paper", described.values);
  }
  article.add("-true", truth.values);
}

}  // namespace

const Kind& error_table() {
  static const Kind kind{.study_keys = {"rows", "columns", "as_run", "repeats", "article"},
                         .run_keys = {"cells", "quantities", "paper_l2_factor"},
                         .as_run_keys = {"quantity"},
                         .complete = use_finest_mesh,
                         .check = check_errors,
                         .name =
                             [](const Member& member) {
                               return fmt::format("{} P{}", member.solved.method.scheme,
                                                  member.solved.method.degree);
                             },
                         .perform = tabulate_errors};
  return kind;
}

}  // namespace shortpulse::harness
