#pragma once

#include <map>

#include "common/io/text.hpp"

namespace shortpulse::harness {

/// The cells of one line, trimmed and unquoted.
Names split_cells(std::string_view line, char delimiter);

/// One line of CSV with its line end. Text that a spreadsheet would run is marked as text.
std::string csv_line(const Names& cells);

/// A row of one of the project's own CSV files.
struct Record {
  std::string place;
  std::map<std::string, std::string> cells;

  /// Both throw InputError.
  [[nodiscard]] const std::string& text(const std::string& column) const;
  [[nodiscard]] double number(const std::string& column) const;
};

/// Throws InputError for a missing file or a row of the wrong length.
std::vector<Record> read_records(const std::filesystem::path& file);

}  // namespace shortpulse::harness
