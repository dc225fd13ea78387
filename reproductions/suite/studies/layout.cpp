#include "suite/studies/layout.hpp"

#include <fmt/ranges.h>

#include <algorithm>

namespace shortpulse::harness {
namespace {

Names read_keys(const Value& list) {
  Names keys;
  for (const Value& key : list.list()) {
    const std::string name = key.choice({"scheme", "degree", "cells", "quantity"});
    keys.push_back(name == "cells" ? "N" : name);
  }
  return keys;
}

std::string lead(const Study& study, Reading reading) {
  if (reading == Reading::as_run) return "As run, with the inferred settings: ";
  return study.paper.empty() || study.document.has("as_run") ? "As described: "
                                                             : "As run, and as described: ";
}

}  // namespace

Pivot layout_of(const Study& study, std::string caption, std::string tag) {
  return {read_keys(study.document.at("rows")), read_keys(study.document.at("columns")),
          std::move(caption), std::move(tag)};
}

Labels labels_of(const Case& solved, const std::string& quantity) {
  return {{"scheme", solved.method.scheme},
          {"degree", fmt::format("P{}", solved.method.degree)},
          {"N", std::to_string(solved.cells)},
          {"quantity", quantity == "rho" ? "ρ" : quantity}};
}

BesidePrinted::BesidePrinted(const Study& study, Reading read, const std::string& caption)
    : reading(read),
      values(
          layout_of(study, lead(study, read) + caption, read == Reading::as_run ? "(as run)" : "")),
      ratios(layout_of(study,
                       lead(study, read) + "ours divided by the printed value, and the verdict.",
                       read == Reading::as_run ? "ratio (as run)" : "ratio")) {}

void BesidePrinted::add_printed(const Labels& labels, const std::string& label,
                                const PaperCell& cell) {
  values.add(labels, label + " printed", cell.printed_cell());
  ratios.add(labels, label, cell.ratio_cell(reading));
}

Sheet sheet_of(const Study& study, const BesidePrinted& as_run, const BesidePrinted& described,
               const Pivot& last) {
  Sheet sheet{study.id,
              {as_run.values.table(), as_run.ratios.table(), described.values.table(),
               described.ratios.table(), last.table()}};
  std::erase_if(sheet.tables, [](const Table& table) { return table.rows.empty(); });
  return sheet;
}

}  // namespace shortpulse::harness
