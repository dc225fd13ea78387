// The lines, cells and numbers of a table, as people and their programs save it. Samples, other
// solvers' answers and references are all read through these.
#pragma once

#include <complex>
#include <cstdint>

#include "common/io/text.hpp"

namespace shortpulse::harness {

/// A space stands for any run of white space.
inline constexpr std::string_view delimiters = ";\t,| ";
inline constexpr std::string_view comment_marks = "#%!/";

/// A line, or several that a quoted cell joins.
struct Line {
  std::size_t number = 0;
  std::string_view text;  ///< without the marks that make it a comment
  bool comment = false;
  std::uint32_t marks = 0;

  [[nodiscard]] std::string_view whole() const {
    return {text.data() - marks, text.size() + marks};
  }
};

/// `text` must be decoded, and outlive the lines. Rows of empty cells are left out.
std::vector<Line> lines_with_content(std::string_view text);

/// A real number, or a complex one as NumPy and MATLAB write it. A decimal comma is allowed.
std::optional<std::complex<double>> number_in(std::string_view cell);

class CellSplitter {
 public:
  char delimiter = ',';
  bool cuts_comments = true;  ///< whether " #" ends a line that has no quotes

  /// The cells of a line, trimmed and unquoted. They last until the next call.
  const std::vector<std::string_view>& operator()(std::string_view line);

 private:
  std::vector<std::string_view> cells_;
  Names unquoted_;
};

}  // namespace shortpulse::harness
