// Tables 3, 4 and 6: errors and orders under refinement, in the paper's norm and in the true one.
#include <fmt/format.h>

#include "io/parallel.hpp"
#include "studies/grid.hpp"
#include "studies/refinement.hpp"

namespace shortpulse::harness {
namespace {

struct NormName {
  double Norms::* norm;
  std::string key, label;
};

struct Grids {
  Grid beside, ratios, truth;
};

void add_cell(Study& study, Grids& grids, const std::vector<Level>& levels, std::size_t i,
              const std::string& quantity, const NormName& name) {
  const Case& solved = levels[i].solved;
  const auto add_error = [&](Grid& grid, Errors Level::* errors, const char* norm_kind) {
    const auto error = [&](std::size_t at) { return (levels[at].*errors).at(quantity).*name.norm; };
    std::optional<double> order;
    if (i > 0) {
      const auto coarse_cells = static_cast<double>(levels[i - 1].solved.cells);
      order =
          observed_order(error(i - 1), error(i), static_cast<double>(solved.cells) / coarse_cells);
    }
    grid.add(solved, quantity, name.label, Cell::number(error(i)));
    grid.add(solved, quantity, name.label + " order", Cell::order(order));
    study.measurements.push_back(
        {fmt::format("{} {} {} {}", short_name(solved), quantity, name.key, norm_kind), error(i)});
    return error(i);
  };
  const double ours = add_error(grids.beside, &Level::paper_errors, "paper");
  add_error(grids.truth, &Level::errors, "true");
  const PaperCell* cell = study.compare(solved, quantity, name.key, ours);
  if (cell == nullptr) return;
  Cell printed_order = Cell::order(cell->printed_order);
  printed_order.mark = "printed";
  grids.beside.add(solved, quantity, name.label + " printed", {cell->printed_text, "", "printed"});
  grids.beside.add(solved, quantity, name.label + " printed order", printed_order);
  grids.ratios.add(solved, quantity, name.label, cell->ratio());
}

}  // namespace

void error_table(Study& study) {
  const auto list = members(study, {"cells", "quantities", "rows", "columns", "paper_l2_factor"});
  Grids grids{{study, "Errors in the paper's norm, with the printed values beside ours.", ""},
              {study, "Ours divided by the printed value, and the verdict.", "ratio"},
              {study, "Errors in the true norms.", "(true norm)"}};
  (void)study.document.at("paper_l2_factor");
  for (const std::vector<Level>& levels : parallel_map(list, refine)) {
    Names known;
    for (const auto& entry : levels.front().errors) known.push_back(entry.first);
    for (const Value& entry : study.document.at("quantities").list()) {
      const std::string quantity = entry.choice(known);
      for (std::size_t i = 0; i < levels.size(); ++i) {
        add_cell(study, grids, levels, i, quantity, {&Norms::l2, "l2", "L²"});
        add_cell(study, grids, levels, i, quantity, {&Norms::linf, "linf", "L∞"});
      }
      const OrderVerdict verdict = judge_order(levels, quantity);
      const Method& method = levels.front().solved.method;
      study.findings.push_back({fmt::format("{} P{} has order {} in {}", method.scheme,
                                            method.degree, verdict.declared, quantity),
                                verdict.holds, verdict.evidence});
    }
  }
  Sheet sheet{study.id, {grids.beside.table(), grids.ratios.table(), grids.truth.table()}};
  std::erase_if(sheet.tables, [](const Table& table) { return table.rows.empty(); });
  study.sheets.push_back(std::move(sheet));
}

}  // namespace shortpulse::harness
