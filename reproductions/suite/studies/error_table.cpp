// Tables 3, 4 and 6: errors and orders under refinement, in the paper's norm and in the true one.
#include <fmt/format.h>

#include <shortpulse/parallel.hpp>

#include "suite/studies/layout.hpp"
#include "suite/studies/refinement.hpp"

namespace shortpulse::harness {
namespace {

struct NormName {
  double Norms::* norm;
  std::string key, label;
};

struct Readings {
  std::vector<Level> described{};
  std::vector<Level> as_run{};  ///< empty if no setting is inferred
  std::string
      quantity_as_run{};  ///< what the printed errors are of, if not what their heading says
};

/// One error of a member down its meshes. Its rows are named for the scheme as described.
struct ErrorColumn {
  Study& study;
  const Readings& levels;
  std::string quantity;
  NormName name;

  [[nodiscard]] const std::string& measured(Reading reading) const {
    const bool misheaded = reading == Reading::as_run && !levels.quantity_as_run.empty();
    return misheaded ? levels.quantity_as_run : quantity;
  }

  double add(Layout& layout, std::size_t i, Reading reading, Errors Level::* errors) const {
    const auto& run = reading == Reading::as_run ? levels.as_run : levels.described;
    const Case& solved = levels.described[i].solved;
    const auto error = [&](std::size_t at) {
      return (run[at].*errors).at(measured(reading)).*name.norm;
    };
    std::optional<double> order;
    if (i > 0) {
      const auto coarse_cells = static_cast<double>(run[i - 1].solved.cells);
      order =
          observed_order(error(i - 1), error(i), static_cast<double>(solved.cells) / coarse_cells);
    }
    layout.add(solved, measured(reading), name.label, Cell::number(error(i)));
    layout.add(solved, measured(reading), name.label + " order", Cell::order(order));
    study.record({fmt::format("{} {} {} {}", short_name(solved), quantity, name.key,
                              errors == &Level::errors ? "true" : "paper"),
                  error(i)},
                 reading);
    return error(i);
  }

  void compare(BesidePrinted& beside, std::size_t i) const {
    const double ours = add(beside.values, i, beside.reading, &Level::paper_errors);
    const Case& solved = levels.described[i].solved;
    const PaperCell* cell = study.compare(solved, quantity, name.key, ours, beside.reading);
    if (cell == nullptr) return;
    const std::string& heading = measured(beside.reading);
    beside.add_printed(solved, heading, name.label, *cell);
    Cell printed_order = Cell::order(cell->printed_order);
    printed_order.mark = "printed";
    beside.values.add(solved, heading, name.label + " printed order", printed_order);
  }
};

std::string read_quantity(const Value& entry, const std::vector<Level>& levels) {
  Names known;
  for (const auto& error : levels.front().errors) known.push_back(error.first);
  return entry.choice(known);
}

Readings refine_both_ways(const Member& member) {
  Readings levels{refine(member)};
  if (const std::optional<Member> inferred = as_run(member)) {
    levels.as_run = refine(*inferred);
    if (const Value* quantity = inferred->settings.find("quantity")) {
      levels.quantity_as_run = read_quantity(*quantity, levels.as_run);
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
  Layout truth(study, "As described: errors in the true norms.", "(true norm)");
  (void)study.document.at("paper_l2_factor");
  for (const Readings& levels : parallel_map(list, refine_both_ways)) {
    for (const Value& entry : study.document.at("quantities").list()) {
      const std::string quantity = read_quantity(entry, levels.described);
      for (std::size_t i = 0; i < levels.described.size(); ++i) {
        for (const NormName& name :
             {NormName{&Norms::l2, "l2", "L²"}, NormName{&Norms::linf, "linf", "L∞"}}) {
          const ErrorColumn column{study, levels, quantity, name};
          column.compare(described, i);
          column.add(truth, i, Reading::described, &Level::errors);
          if (!levels.as_run.empty()) column.compare(inferred, i);
        }
      }
      const OrderVerdict verdict = judge_order(levels.described, quantity);
      const Method& method = levels.described.front().solved.method;
      study.findings.push_back({fmt::format("{} P{} has order {} in {}", method.scheme,
                                            method.degree, verdict.declared, quantity),
                                verdict.holds, verdict.evidence});
    }
  }
  study.sheets.push_back(sheet_of(study, inferred, described, truth));
}

}  // namespace shortpulse::harness
