#include "common/output/pivot.hpp"

#include <fmt/ranges.h>

#include <algorithm>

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
      table_{std::move(caption), std::move(tag), columns_named(row_keys_), row_keys_.size()} {}

void Pivot::add(const Labels& labels, const std::string& heading, Cell cell) {
  const Names keys = labels_for(row_keys_, labels);
  auto row = std::ranges::find_if(table_.rows, [&](const auto& cells) {
    return std::equal(keys.begin(), keys.end(), cells.begin(),
                      [](const std::string& key, const Cell& own) { return key == own.text; });
  });
  if (row == table_.rows.end()) {
    row = table_.rows.emplace(row);
    for (const std::string& key : keys) row->push_back({key});
  }
  const std::string group = fmt::format("{}", fmt::join(labels_for(column_keys_, labels), " "));
  auto column =
      std::find_if(table_.columns.begin() + std::ssize(keys), table_.columns.end(),
                   [&](const Column& own) { return own.group == group && own.label == heading; });
  if (column == table_.columns.end()) column = table_.columns.insert(column, {group, heading});
  row->resize(table_.columns.size());
  (*row)[column - table_.columns.begin()] = std::move(cell);
}

Table Pivot::table() const {
  Table filled = table_;
  for (auto& row : filled.rows) row.resize(filled.columns.size());
  return filled;
}

}  // namespace shortpulse::harness
