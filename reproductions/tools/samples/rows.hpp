// The table in a file of samples: where it starts, and what divides its cells.
#pragma once

#include <functional>

#include "common/io/lines.hpp"

namespace shortpulse::harness {

class Rows {
 public:
  /// `text` must be decoded, and outlive this. The table starts below the last line that
  /// `is_header` accepts, if there is one. Throws InputError if there is no table. A solver's file
  /// may begin with rows that have overflowed, and those are no preamble.
  Rows(std::string_view text, std::string source,
       const std::function<bool(const Names&)>& is_header, bool is_from_a_solver = false);

  [[nodiscard]] const std::vector<Line>& body() const { return body_; }
  [[nodiscard]] std::size_t width() const { return width_; }
  /// The accepted header; or else the nearest line of words with a cell for each column, if any.
  [[nodiscard]] const Names& headings() const { return headings_; }
  [[nodiscard]] const Line& header() const { return headings_.empty() ? body_.front() : header_; }
  /// The cells of a line of words just below the header, where some instruments give the units.
  [[nodiscard]] const Names& units() const { return units_; }
  /// Whether a line above the table holds a number and is no comment.
  [[nodiscard]] bool skips_numbers() const { return skips_numbers_; }

  /// The cells of a line. They last until the next call.
  const std::vector<std::string_view>& cells(const Line& line) { return split_(line.text); }
  [[noreturn]] void refuse(const Line& line, const std::string& reason) const;

 private:
  /// A letter for each cell: n for a number, w for words, and a space for nothing.
  std::string pattern_of(const Line& line);
  bool has_numbers(const Line& line);
  std::string choose_delimiter(const std::vector<Line>& lines);
  std::size_t first_row(const std::vector<Line>& lines, const std::string& usual);
  std::size_t first_broken_row(std::size_t first);
  std::size_t first_under_header(std::size_t header, std::size_t first);
  Names headings_of(const Line& line);

  std::string source_;
  CellSplitter split_;
  std::vector<Line> body_;
  std::size_t width_ = 0;
  Line header_;
  Names headings_, units_;
  bool skips_numbers_ = false;
};

}  // namespace shortpulse::harness
