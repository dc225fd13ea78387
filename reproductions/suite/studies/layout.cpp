#include "suite/studies/layout.hpp"

#include <fmt/ranges.h>

#include <algorithm>

namespace shortpulse::harness {
namespace {

Names read_keys(const Value& list) {
  Names keys;
  for (const Value& key : list.list()) {
    keys.push_back(key.choice({"scheme", "degree", "cells", "quantity"}));
  }
  return keys;
}

Names describe(const Names& keys, const Case& solved, const std::string& quantity) {
  const std::map<std::string, std::string> texts{
      {"scheme", solved.method.scheme},
      {"degree", fmt::format("P{}", solved.method.degree)},
      {"cells", std::to_string(solved.cells)},
      {"quantity", quantity == "rho" ? "ρ" : quantity}};
  Names result;
  for (const std::string& key : keys) result.push_back(texts.at(key));
  return result;
}

std::string lead(const Study& study, Reading reading) {
  if (reading == Reading::as_run) return "As run, with the inferred settings: ";
  return study.paper.empty() || study.document.has("as_run") ? "As described: "
                                                             : "As run, and as described: ";
}

}  // namespace

Layout::Layout(const Study& study, std::string caption, std::string tag)
    : row_keys_(read_keys(study.document.at("rows"))),
      column_keys_(read_keys(study.document.at("columns"))),
      table_{std::move(caption), std::move(tag), {}, row_keys_.size()} {
  for (const std::string& key : row_keys_)
    table_.columns.push_back({"", key == "cells" ? "N" : key});
}

void Layout::add(const Case& solved, const std::string& quantity, const std::string& label,
                 Cell cell) {
  const Names keys = describe(row_keys_, solved, quantity);
  auto row = std::ranges::find_if(table_.rows, [&](const auto& cells) {
    return std::equal(keys.begin(), keys.end(), cells.begin(),
                      [](const std::string& key, const Cell& own) { return key == own.text; });
  });
  if (row == table_.rows.end()) {
    row = table_.rows.emplace(row);
    for (const std::string& key : keys) row->push_back({key});
  }
  const std::string group =
      fmt::format("{}", fmt::join(describe(column_keys_, solved, quantity), " "));
  auto column = std::ranges::find_if(
      table_.columns, [&](const Column& own) { return own.group == group && own.label == label; });
  if (column == table_.columns.end()) column = table_.columns.insert(column, {group, label});
  row->resize(table_.columns.size());
  (*row)[column - table_.columns.begin()] = std::move(cell);
}

Table Layout::table() const {
  Table filled = table_;
  for (auto& row : filled.rows) row.resize(filled.columns.size());
  return filled;
}

BesidePrinted::BesidePrinted(const Study& study, Reading read, const std::string& caption)
    : reading(read),
      values(study, lead(study, read) + caption, read == Reading::as_run ? "(as run)" : ""),
      ratios(study, lead(study, read) + "ours divided by the printed value, and the verdict.",
             read == Reading::as_run ? "ratio (as run)" : "ratio") {}

void BesidePrinted::add_printed(const Case& solved, const std::string& quantity,
                                const std::string& label, const PaperCell& cell) {
  values.add(solved, quantity, label + " printed", cell.printed_cell());
  ratios.add(solved, quantity, label, cell.ratio_cell(reading));
}

Sheet sheet_of(const Study& study, const BesidePrinted& as_run, const BesidePrinted& described,
               const Layout& last) {
  Sheet sheet{study.id,
              {as_run.values.table(), as_run.ratios.table(), described.values.table(),
               described.ratios.table(), last.table()}};
  std::erase_if(sheet.tables, [](const Table& table) { return table.rows.empty(); });
  return sheet;
}

}  // namespace shortpulse::harness
