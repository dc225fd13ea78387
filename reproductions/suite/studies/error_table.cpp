// Errors and orders under refinement, in the true norms; and for Tables 3, 4 and 6, in the paper's.
#include <fmt/ranges.h>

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

  double add(Pivot& table, std::size_t i, Reading reading, Errors RunErrors::* kind) const {
    const Refinement& refined = reading == Reading::as_run ? levels.as_run : levels.described;
    const Convergence errors = refined.convergence(kind);
    const Case& solved = levels.described.runs[i].solved;
    errors.set_out(table, layout.labels(member, solved.cells, measured(reading)), i,
                   measured(reading), norm);
    const bool is_true = kind == &RunErrors::errors;
    const std::string name = fmt::format("{} {} {}", short_name(solved), quantity, norm.key);
    Measurement error = refined.error(i, measured(reading), norm);
    error.name = name;
    if (norm.group.empty()) error.name += is_true ? " true" : " paper";
    error.value = errors.error(i, measured(reading), norm);
    const bool shows_paper = meets_the_paper(study) || member.settings.has("paper_l2_factor");
    if (reading == Reading::as_run ? !is_true : is_true || shows_paper) {
      study.record(member, error, reading);
    } else {
      study.observe(member.named(error.name), error.value, reading);
    }
    // A claim is judged in the true norm as described, and in the paper's own as run.
    if (is_true == (reading == Reading::described)) {
      study.observe(name, error.value, reading);
      study.observe(name + " order", errors.order(i, measured(reading), norm).value_or(NAN),
                    reading);
    }
    return error.value;
  }

  void compare(BesidePrinted& beside, std::size_t i) const {
    if (!norm.group.empty()) return;  // the paper has only the usual two
    const double ours = add(beside.values, i, beside.reading, &RunErrors::paper_errors);
    const Case& solved = levels.described.runs[i].solved;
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
  const double factor = member.settings.real_or("paper_l2_factor", usual_l2_factor);
  Readings levels{refine(member, factor)};
  for (const Member& inferred : member.as_run) {
    Names quantities = quantities_of(member);
    if (const Value* quantity = inferred.settings.find("quantity"))
      quantities = {levels.quantity_as_run =
                        quantity->choice(measured_quantities(inferred.solved))};
    levels.as_run = run_meshes(inferred, {quantities, norms_of(member), factor});
  }
  return levels;
}

void check_errors(const Member& member) {
  check_refinement(member);
  if (const Value* factor = member.settings.find("paper_l2_factor")) (void)factor->positive();
  if (const Value* cells = member.settings.find("where.mesh.cells"))
    cells->refuse("an entry holds for all the meshes of a member");
}

/// A sentence for the captions, if the study expects orders of its own.
std::string own_orders(const Study& study) {
  std::set<std::string> orders;
  for (const Member& member : study.members) {
    for (const ExpectedOrder& one : expected_orders(member)) {
      if (one.is_the_studys) orders.insert(fmt::format("{:g} in {}", one.order, one.subject()));
    }
  }
  return orders.empty()
             ? ""
             : fmt::format(" The order to expect is the study's: {}.", fmt::join(orders, "; "));
}

void for_each_column(Study& study, const Layout& layout, const Member& member,
                     const Readings& levels,
                     const std::function<void(const ErrorColumn&, std::size_t level)>& visit) {
  for (const std::string& quantity : quantities_of(member)) {
    for (std::size_t i = 0; i < levels.described.runs.size(); ++i) {
      for (const Norm& norm : norms_of(member))
        visit({study, layout, member, levels, quantity, norm}, i);
    }
  }
}

void tabulate_errors(Study& study) {
  const Layout layout(study, {"cells", "quantity"});
  Article article(study, layout);
  const auto results = measure_members(study, refine_both_ways);
  const bool is_beside_paper = meets_the_paper(study);
  BesidePrinted inferred(study, layout, Reading::as_run, "errors in the paper's norm");
  BesidePrinted described(study, layout, Reading::described, "errors in the paper's norm");
  BesidePrinted truth(study, layout, Reading::described, "errors in the true norms");
  BesidePrinted truth_as_run(study, layout, Reading::as_run, "errors in the true norms");
  if (is_beside_paper)
    truth.values = layout.pivot("As described: errors in the true norms.", "(true norm)");
  for (std::size_t m = 0; m < results.size(); ++m) {
    for_each_column(study, layout, study.members[m], results[m],
                    [&](const ErrorColumn& column, std::size_t i) {
                      column.compare(described, i);
                      column.add(truth.values, i, Reading::described, &RunErrors::errors);
                      if (results[m].as_run.runs.empty()) return;
                      column.compare(inferred, i);
                      column.add(truth_as_run.values, i, Reading::as_run, &RunErrors::errors);
                    });
    expect_orders(study, study.members[m], results[m].described);
  }
  if (is_beside_paper) {
    study.sheets.push_back(sheet_of(study, inferred, described, truth.values));
    article.add_readings(inferred, described,
                         "Errors in the paper's norm, which samples five points in each cell");
  } else {
    study.sheets.push_back(sheet_of(study, truth_as_run, truth, layout.pivot("", "")));
    article.add_readings(truth_as_run, truth, "Errors in the true norms");
    const auto asks_for_it = [](const Member& one) { return one.settings.has("paper_l2_factor"); };
    if (study.is_outside() && std::ranges::any_of(study.members, asks_for_it))
      article.add("-paper", described.values);
  }
  article.add("-true", truth.values);
  const std::string more = further_norms_in_words(study.members) + own_orders(study);
  study.sheets.front().tables.back().caption += more;
  for (Float& table : study.floats) table.table.caption += more;
}

}  // namespace

const Kind& error_table() {
  static const Kind kind{
      .study_keys = {"rows", "columns", "as_run", "repeats", "article"},
      .run_keys = {"cells", "quantities", "norms", "order", "jitter", "seed", "paper_l2_factor"},
      .as_run_keys = {"quantity"},
      .complete = use_finest_mesh,
      .check = check_errors,
      .name =
          [](const Member& member) {
            return fmt::format("{} P{}", member.solved.method.scheme, member.solved.method.degree);
          },
      .perform = tabulate_errors,
      .compares_schemes = true};
  return kind;
}

}  // namespace shortpulse::harness
