// Tables, and their four written forms. Whatever a cell holds stays text in each of them.
#pragma once

#include <map>

#include "common/io/folder.hpp"

namespace shortpulse::harness {

struct Cell {
  std::string text{};
  std::string exact{};  ///< for CSV, where it differs from the text
  std::string mark{};   ///< a CSS class

  static Cell number(double value);
  /// Two decimals, or a dash if there is no value.
  static Cell order(std::optional<double> value);
};

struct Column {
  std::string group{};  ///< a heading that neighbouring columns share
  std::string label{};
};

std::vector<Column> columns_named(const Names& labels);

struct Table {
  std::string caption{};
  std::string tag{};  ///< tells this table's columns from its neighbours' in CSV
  std::vector<Column> columns{};
  std::size_t keys = 1;  ///< how many leading columns name the row
  std::vector<std::vector<Cell>> rows{};
};

/// Tables that are written to the same files. CSV sets them side by side, so the longest must have
/// the rows of all.
struct Sheet {
  std::string name;
  std::vector<Table> tables;
};

std::string to_csv(const Sheet& sheet);
std::string to_markdown(const Table& table);
std::string to_latex(const Table& table);
std::string to_html(const Table& table);
/// Aligned columns, for a terminal.
std::string to_plain(const Table& table);

/// The contents of tables/NAME.csv, .md and .tex.
std::map<std::string, std::string> files_of(const Sheet& sheet, const std::string& title);

}  // namespace shortpulse::harness
