// Tables 3, 4 and 6: errors and orders under refinement, in the paper's norm and in the true one.
#include <fmt/format.h>

#include <shortpulse/parallel.hpp>

#include "suite/studies/layout.hpp"
#include "suite/studies/refinement.hpp"

namespace shortpulse::harness {
namespace {

struct Readings {
  Refinement described{};
  Refinement as_run{};  ///< empty if no setting is inferred
  /// What the printed errors are of, if not what their heading says.
  std::string quantity_as_run{};
};

/// One error of a member down its meshes. Its rows are named for the scheme as described.
struct ErrorColumn {
  Study& study;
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
    errors.set_out(table, labels_of(solved, measured(reading)), i, measured(reading), norm);
    const double error = errors.error(i, measured(reading), norm);
    study.record({fmt::format("{} {} {} {}", short_name(solved), quantity, norm.key,
                              kind == &Refinement::errors ? "true" : "paper"),
                  error},
                 reading);
    return error;
  }

  void compare(BesidePrinted& beside, std::size_t i) const {
    const double ours = add(beside.values, i, beside.reading, &Refinement::paper_errors);
    const Case& solved = levels.described.cases[i];
    const PaperCell* cell = study.compare(solved, quantity, norm.key, ours, beside.reading);
    if (cell == nullptr) return;
    const Labels labels = labels_of(solved, measured(beside.reading));
    beside.add_printed(labels, norm.symbol, *cell);
    Cell printed_order = Cell::order(cell->printed_order);
    printed_order.mark = "printed";
    beside.values.add(labels, fmt::format("{} printed order", norm.symbol), printed_order);
  }
};

Readings refine_both_ways(const Member& member) {
  Readings levels{refine(member)};
  if (const std::optional<Member> inferred = as_run(member)) {
    levels.as_run = refine(*inferred);
    if (const Value* quantity = inferred->settings.find("quantity")) {
      levels.quantity_as_run = quantity->choice(levels.as_run.errors.quantities());
    }
  }
  return levels;
}

}  // namespace

void error_table(Study& study) {
  const auto list = members(
      study, {"cells", "quantities", "rows", "columns", "paper_l2_factor", "as_run", "repeats"});
  const std::string caption = "errors in the paper's norm, with the printed values beside ours.";
  BesidePrinted inferred(study, Reading::as_run, caption);
  BesidePrinted described(study, Reading::described, caption);
  Pivot truth = layout_of(study, "As described: errors in the true norms.", "(true norm)");
  (void)study.document.at("paper_l2_factor");
  for (const Readings& levels : parallel_map(list, refine_both_ways)) {
    for (const Value& entry : study.document.at("quantities").list()) {
      const std::string quantity = entry.choice(levels.described.errors.quantities());
      for (std::size_t i = 0; i < levels.described.cases.size(); ++i) {
        for (const Norm& norm : both_norms) {
          const ErrorColumn column{study, levels, quantity, norm};
          column.compare(described, i);
          column.add(truth, i, Reading::described, &Refinement::errors);
          if (!levels.as_run.cases.empty()) column.compare(inferred, i);
        }
      }
      const OrderVerdict verdict = judge_order(levels.described, quantity);
      const Method& method = levels.described.cases.front().method;
      study.findings.push_back({fmt::format("{} P{} has order {} in {}", method.scheme,
                                            method.degree, verdict.declared, quantity),
                                verdict.holds, verdict.evidence});
    }
  }
  study.sheets.push_back(sheet_of(study, inferred, described, truth));
}

}  // namespace shortpulse::harness
