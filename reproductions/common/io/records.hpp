// Tables whose columns have names, as the references do.
#pragma once

#include <map>

#include "common/io/text.hpp"

namespace shortpulse::harness {

struct Record {
  std::string place{};
  std::map<std::string, std::string> cells{};  ///< by their headings, in lower case
  Names row{};                                 ///< the same, in the file's order

  /// It is empty if the table has no such column.
  [[nodiscard]] std::string text(const std::string& column) const;
  /// Throws InputError.
  [[nodiscard]] double number(const std::string& column) const;
};

struct Records {
  Names headings{};  ///< as they are written
  std::vector<Record> rows{};
  Names remarks{};  ///< comments, and the lines above the header
  char delimiter = ',';
};

/// The table starts at the first line that names all the `columns`. Throws InputError for a missing
/// file or header, and for a row of the wrong length.
Records read_records(const std::filesystem::path& file, const Names& columns);

}  // namespace shortpulse::harness
