// Tables, and their forms as plain text. Whatever a cell holds stays text in each of them.
#pragma once

#include <map>

#include "common/io/folder.hpp"

namespace shortpulse::harness {

struct Cell {
  std::string text{};
  std::string exact{};  ///< for CSV, where it differs from the text
  std::string mark{};   ///< a CSS class
  std::string latex{};  ///< for LaTeX, where the text would not do; never a user's own

  static Cell number(double value);
  /// Two decimals, or a dash if there is no value.
  static Cell order(std::optional<double> value);
};

struct Column {
  std::string group{};  ///< a heading that neighbouring columns share
  std::string label{};
  std::string brief{};  ///< in place of the label, on a page, where its neighbours say the rest

  [[nodiscard]] const std::string& printed() const { return brief.empty() ? label : brief; }
};

std::vector<Column> columns_named(const Names& labels);

struct Table {
  std::string caption{};
  std::string tag{};  ///< tells this table's columns from its neighbours' in CSV
  std::vector<Column> columns{};
  std::size_t keys = 1;  ///< how many leading columns name the row
  std::vector<std::vector<Cell>> rows{};
  Names notes{};  ///< that stand below it

  /// Each shared heading with the number of columns under it; none if the table has no groups.
  [[nodiscard]] std::vector<std::pair<std::string, int>> groups() const;
  /// As in the paper, the first key is shown once for the rows that share it.
  [[nodiscard]] bool starts_group(std::size_t row) const;
};

/// A table as it is set on a page, under the name of its file.
struct Float {
  std::string name;
  Table table;
};

/// Tables that are written to the same CSV and Markdown files. CSV sets them side by side, so the
/// longest must have the rows of all.
struct Sheet {
  std::string name;
  std::vector<Table> tables;
};

std::string to_csv(const Sheet& sheet);
std::string to_markdown(const Table& table);
/// Aligned columns, for a terminal.
std::string to_plain(const Table& table);

/// The contents of tables/NAME.csv and .md.
std::map<std::string, std::string> files_of(const Sheet& sheet, const std::string& title);

}  // namespace shortpulse::harness
