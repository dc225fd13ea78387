#include "common/io/lines.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "common/io/csv.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t none = std::string_view::npos;

/// A row that starts with one is broken, and must not pass for a comment.
bool is_spreadsheet_error(std::string_view line) {
  constexpr std::array errors{"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"};
  return line.starts_with('#') &&
         std::ranges::any_of(errors, [&](const char* error) { return line.starts_with(error); });
}

/// The end of the first record. A quote joins lines only if it opens a cell and another closes one
/// soon after, so that an inch mark in a title swallows nothing.
std::size_t record_end(std::string_view text) {
  constexpr std::size_t longest_cell = 10'000;
  const auto at_border = [&](std::size_t i) {
    return i >= text.size() || text[i] == '\n' || delimiters.find(text[i]) != none;
  };
  std::size_t end = std::min(text.find('\n'), text.size());
  for (std::size_t open = 0; (open = text.substr(0, end).find('"', open)) != none; ++open) {
    if (open > 0 && !at_border(open - 1)) continue;
    const std::string_view near = text.substr(0, open + longest_cell);
    std::size_t close = near.find('"', open + 1);
    while (close != none && near.substr(close).starts_with("\"\""))
      close = near.find('"', close + 2);
    if (close == none || !at_border(close + 1)) break;
    open = close;
    if (close > end) end = std::min(text.find('\n', close), text.size());
  }
  return end;
}

std::optional<std::complex<double>> complex_in(std::string text) {
  std::erase(text, ' ');
  if (text.starts_with('(') && text.ends_with(')')) text = text.substr(1, text.size() - 2);
  if (!text.ends_with('i') && !text.ends_with('j')) return std::nullopt;
  text = replace_all(lower(text.substr(0, text.size() - 1)), "+-", "-");
  std::size_t sign = text.find_last_of("+-");
  if (sign != none && sign > 0 && text[sign - 1] == 'e') sign = text.find_last_of("+-", sign - 1);
  if (sign == none) sign = 0;
  const auto re = sign == 0 ? 0 : parse_number(text.substr(0, sign));
  const auto im = parse_number(text.substr(sign));
  return re && im ? std::optional(std::complex(*re, *im)) : std::nullopt;
}

/// MATLAB shows a complex number as three words: 1.5 + 2i.
void join_complex_parts(std::vector<std::string_view>& cells) {
  for (std::size_t i = 1; i + 1 < cells.size(); ++i) {
    if (cells[i] != "+" && cells[i] != "-") continue;
    const std::string_view whole(cells[i - 1].begin(), cells[i + 1].end());
    if (!number_in(whole)) continue;
    cells[i - 1] = whole;
    cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(i),
                cells.begin() + static_cast<std::ptrdiff_t>(i) + 2);
  }
}

}  // namespace

std::vector<Line> lines_with_content(std::string_view text) {
  std::vector<Line> lines;
  for (std::size_t number = 1; !text.empty();) {
    std::string_view whole = text.substr(0, text.find('\n'));
    const std::string_view line = trim(whole);
    const std::size_t marks = is_spreadsheet_error(line)
                                  ? 0
                                  : std::min(line.find_first_not_of(comment_marks), line.size());
    const bool quoted = marks == 0 && whole.find('"') != none;
    if (quoted) whole = text.substr(0, record_end(text));
    if (whole.find_first_not_of(" \t\n,;|\"") != none) {
      lines.push_back({number, marks > 0 ? line.substr(marks) : whole, marks > 0,
                       static_cast<std::uint32_t>(marks)});
    }
    number += 1 + (quoted ? std::ranges::count(whole, '\n') : 0);
    text.remove_prefix(std::min(whole.size() + 1, text.size()));
  }
  return lines;
}

std::optional<std::complex<double>> number_in(std::string_view cell) {
  double plain = 0;
  const auto [end, error] = std::from_chars(cell.begin(), cell.end(), plain);
  if (error == std::errc() && end == cell.end()) return plain;
  const std::string text = replace_all(std::string(cell), ",", ".");
  if (const auto real = parse_number(text)) return *real;
  return complex_in(text);
}

const std::vector<std::string_view>& CellSplitter::operator()(std::string_view line) {
  cells_.clear();
  std::string_view text = delimiter == ' ' ? trim(line) : line;
  if (text.find('"') != none) {
    std::string spaced = replace_all(std::string(text), "\n", " ");
    if (delimiter == ' ') {
      std::ranges::replace(spaced, '\t', ' ');
      const auto twice = [](char a, char b) { return a == ' ' && b == ' '; };
      spaced.erase(std::ranges::unique(spaced, twice).begin(), spaced.end());
    }
    unquoted_ = split_cells(spaced, delimiter);
    cells_.assign(unquoted_.begin(), unquoted_.end());
    return cells_;
  }
  if (cuts_comments && text.find('#') != none) text = text.substr(0, text.find(" #"));
  for (const char *start = text.begin(), *at = start; at <= text.end(); ++at) {
    if (at < text.end() && *at != delimiter && (delimiter != ' ' || *at != '\t')) continue;
    if (at > start || delimiter != ' ') cells_.push_back(trim({start, at}));
    start = at + 1;
  }
  if (delimiter == ' ') join_complex_parts(cells_);
  return cells_;
}

}  // namespace shortpulse::harness
