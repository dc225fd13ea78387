#include "common/output/pivot.hpp"

#include <fmt/ranges.h>

namespace shortpulse::harness {
namespace {

Names labels_for(const Names& keys, const Labels& labels) {
  Names texts;
  for (const std::string& key : keys) texts.push_back(labels.at(key));
  return texts;
}

}  // namespace

Pivot::Pivot(Names rows, Names columns, std::string caption, std::string tag)
    : row_keys_(std::move(rows)),
      column_keys_(std::move(columns)),
      empty_{std::move(caption), std::move(tag), columns_named(row_keys_), row_keys_.size()} {}

Table Pivot::table() const {
  Table table = empty_;
  std::map<Names, std::size_t> rows;
  std::map<Names, std::size_t> columns;
  for (const auto& [labels, heading, cell, brief] : entries_) {
    const Names keys = labels_for(row_keys_, labels);
    const auto [row, is_new_row] = rows.emplace(keys, table.rows.size());
    if (is_new_row) {
      table.rows.emplace_back();
      for (const std::string& key : keys) table.rows.back().push_back({key});
    }
    const std::string group = fmt::format("{}", fmt::join(labels_for(column_keys_, labels), " "));
    const auto [column, is_new_column] =
        columns.emplace(Names{group, heading}, table.columns.size());
    if (is_new_column) table.columns.push_back({group, heading, brief});
    table.rows[row->second].resize(table.columns.size());
    table.rows[row->second][column->second] = cell;
  }
  for (auto& row : table.rows) row.resize(table.columns.size());
  return table;
}

}  // namespace shortpulse::harness
