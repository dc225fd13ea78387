#pragma once

#include "common/io/text.hpp"

namespace shortpulse::harness {

/// The cells of one line, trimmed and unquoted.
Names split_cells(std::string_view line, char delimiter);

/// One line of CSV with its line end. Text that a spreadsheet would run is marked as text.
std::string csv_line(const Names& cells, char delimiter = ',');
/// What a cell says, whether or not it has been through csv_line().
std::string plain_cell(std::string_view cell);

}  // namespace shortpulse::harness
