// A table that is filled cell by cell: some labels of a result name its row, and others its
// columns.
#pragma once

#include <map>

#include "common/output/table.hpp"

namespace shortpulse::harness {

/// What a result is of, such as {"scheme": "h1", "N": "40"}.
using Labels = std::map<std::string, std::string>;

class Pivot {
 public:
  struct Entry {
    Labels labels;
    std::string heading;
    Cell cell;
    std::string brief{};  ///< the column's
  };

  /// Each of `rows` heads a column of its own. Rows and columns stand as they are first met.
  Pivot(Names rows, Names columns, std::string caption = "", std::string tag = "");

  /// Puts `cell` in the row and the group of columns that `labels` name, under `heading`.
  void add(const Labels& labels, const std::string& heading, Cell cell,
           const std::string& brief = "") {
    entries_.push_back({labels, heading, std::move(cell), brief});
  }
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] Table table() const;

 private:
  Names row_keys_, column_keys_;
  Table empty_;
  std::vector<Entry> entries_;
};

}  // namespace shortpulse::harness
