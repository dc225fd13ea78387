// Tables for a page. One that is too large is divided, and is never shrunk.
#pragma once

#include "common/output/table.hpp"

namespace shortpulse::harness {

/// The text width of LaTeX's article, in ems of its smaller type for tables.
inline constexpr double page_ems = 345 / 8.0;

/// About how wide the text is set, in ems.
double width_of(std::string_view text);

/// Its columns in as few tables as are each at most `ems` wide; all have its keys.
std::vector<Table> within_width(const Table& table, double ems);

struct TableOptions {
  /// A wider table spans both columns. With none, LaTeX compares the table with its own column.
  std::optional<double> width_mm{};
  bool bare = false;  ///< with no float and no caption
};

/// One labelled float for each of NAME.tex, NAME-2.tex and so on, which need no package. Most
/// tables are one float. Their type has the same size in every class, so they fit in each.
std::vector<std::pair<std::string, std::string>> to_latex(const Float& table,
                                                          const TableOptions& options = {});
/// For a wide screen, and again for a narrow one. `text` makes HTML of a caption or a note.
std::string to_html(const Table& table, std::string (*text)(std::string_view));

}  // namespace shortpulse::harness
