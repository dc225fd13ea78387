#include "studies/grid.hpp"

#include <fmt/format.h>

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

}  // namespace

Grid::Grid(const Study& study, std::string caption, std::string tag)
    : row_keys_(read_keys(study.document.at("rows"))),
      column_keys_(read_keys(study.document.at("columns"))),
      table_{std::move(caption), std::move(tag), {}, row_keys_.size()} {
  for (const std::string& key : row_keys_)
    table_.columns.push_back({"", key == "cells" ? "N" : key});
}

void Grid::add(const Case& solved, const std::string& quantity, const std::string& label,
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

Table Grid::table() const {
  Table filled = table_;
  for (auto& row : filled.rows) row.resize(filled.columns.size());
  return filled;
}

}  // namespace shortpulse::harness
