#include "cases/samples.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "cases/limits.hpp"
#include "io/csv.hpp"
#include "io/failure.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t absent = SIZE_MAX;

struct Line {
  std::size_t number = 0;
  std::string_view text;
  bool comment = false;
};

/// A row that starts with one is broken, and must not pass for a comment.
bool is_spreadsheet_error(std::string_view line) {
  constexpr std::array errors{"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"};
  return std::ranges::any_of(errors, [&](const char* error) { return line.starts_with(error); });
}

std::vector<Line> lines_with_content(std::string_view text) {
  std::vector<Line> lines;
  std::size_t number = 0;
  for (const std::string_view whole : split(text, '\n')) {
    ++number;
    const std::string_view line = trim(whole);
    if (line.find_first_not_of(" \t,;|\"") == std::string_view::npos) continue;
    const std::size_t marks =
        is_spreadsheet_error(line) ? 0 : std::min(line.find_first_not_of("#%!/"), line.size());
    lines.push_back({number, marks > 0 ? line.substr(marks) : whole, marks > 0});
  }
  return lines;
}

/// A space as the delimiter stands for any run of white space.
Names cells_of(std::string_view line, char delimiter) {
  if (line.find('"') == std::string_view::npos) line = line.substr(0, line.find(" #"));
  if (delimiter != ' ') return split_cells(line, delimiter);
  std::string spaced = replace_all(std::string(trim(line)), "\t", " ");
  const auto twice = [](char a, char b) { return a == ' ' && b == ' '; };
  spaced.erase(std::ranges::unique(spaced, twice).begin(), spaced.end());
  return split_cells(spaced, ' ');
}

Names without_trailing_blanks(Names cells) {
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::optional<double> number_in(const std::string& cell) {
  return parse_number(replace_all(cell, ",", "."));
}

std::ptrdiff_t count_numbers(const Names& cells) {
  return std::ranges::count_if(cells, [](const auto& cell) { return number_in(cell).has_value(); });
}

/// The delimiter that turns a selection of the lines into the most numbers and the least else.
char find_delimiter(const std::vector<Line>& lines) {
  const auto score = [&](char delimiter) {
    std::ptrdiff_t total = 0;
    for (std::size_t i = 0; i < lines.size(); i += 1 + lines.size() / 200) {
      if (lines[i].comment) continue;
      const Names cells = without_trailing_blanks(cells_of(lines[i].text, delimiter));
      const std::ptrdiff_t numbers = count_numbers(cells);
      if (numbers >= 2) total += 1000 + 2 * numbers - std::ssize(cells);
    }
    return total;
  };
  return std::ranges::max({';', '\t', ',', '|', ' '}, {}, score);
}

/// "X (mm)" is x, "u(x)" is u, and "Re(u)", "real u" and "U-real" are u_re.
std::string column_name(const std::string& cell) {
  std::string name = replace_all(replace_all(lower(cell), "real", "re"), "imag", "im");
  const bool part_first = name.starts_with("re") || name.starts_with("im");
  if (!part_first) name = name.substr(0, name.find_first_of("(["));
  std::erase_if(name, [](char c) { return std::string_view(" _-.()'").find(c) != absent; });
  if (name.size() != 3) return name;
  return part_first ? name.substr(2) + "_" + name.substr(0, 2) : name.insert(1, "_");
}

class Reader {
 public:
  Reader(std::string_view text, std::string source, const Equation& equation)
      : source_(std::move(source)),
        wanted_(equation.component_names()),
        lines_(lines_with_content(text)),
        delimiter_(find_delimiter(lines_)) {
    wanted_.insert(wanted_.begin(), "x");
  }

  Samples read() {
    const auto first =
        std::ranges::find_if(lines_, [&](const Line& line) { return is_data(line); });
    if (first == lines_.end()) {
      throw InputError("{}: no rows of numbers; expected the columns {}", source_, wanted());
    }
    rows_.assign(first, lines_.end());
    std::erase_if(rows_, [](const Line& line) { return line.comment; });
    if (rows_.size() > limits::samples) {
      throw InputError("{}: {} rows, and the limit is {}", source_, rows_.size(), limits::samples);
    }
    width_ = usual_width();
    lines_.erase(first, lines_.end());
    if (!columns_from_header()) columns_by_position();

    Matrix table(wanted_.size());
    for (const Line& row : rows_) read_row(row, table);
    require_monotone(table.front());
    if (table.front().front() > table.front().back()) {
      for (auto& column : table) std::ranges::reverse(column);
    }
    return {table.front(), Matrix(table.begin() + 1, table.end())};
  }

 private:
  [[noreturn]] void refuse(const Line& line, const std::string& reason) const {
    throw InputError("{}, line {}: {}", source_, line.number, reason);
  }
  [[nodiscard]] std::string wanted() const { return fmt::format("{}", fmt::join(wanted_, ", ")); }
  [[nodiscard]] Names cells(const Line& line) const {
    return without_trailing_blanks(cells_of(line.text, delimiter_));
  }

  /// The table starts at a line that opens with a number, unless that is a title such as
  /// "2024 run, second try", or at one that holds several numbers after a label.
  [[nodiscard]] bool is_data(const Line& line) const {
    if (line.comment) return false;
    const Names found = cells(line);
    const std::ptrdiff_t numbers = count_numbers(found);
    const std::ptrdiff_t words = std::ssize(found) - numbers - std::ranges::count(found, "");
    if (numbers >= 2) return delimiter_ != ' ' || numbers > words;
    return numbers == 1 && number_in(found.front()) && words <= 1;
  }

  /// The most common length among the first rows, so that a broken first row is the one blamed.
  [[nodiscard]] std::size_t usual_width() const {
    std::map<std::size_t, int> votes;
    for (std::size_t i = 0; i < std::min<std::size_t>(rows_.size(), 50); ++i) {
      ++votes[cells(rows_[i]).size()];
    }
    return std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first;
  }

  /// The header is the last line above the table that names a wanted column. It may be a comment.
  bool columns_from_header() {
    for (const Line& line : std::views::reverse(lines_)) {
      Names names;
      for (const std::string& cell : cells(line)) {
        const bool unit = delimiter_ == ' ' && cell.find_first_of("([") == 0;
        if (!unit) names.push_back(column_name(cell));
      }
      if (std::ranges::find_first_of(names, wanted_) == names.end()) continue;
      if (names.size() + 1 == width_ && has_index()) names.insert(names.begin(), "");
      const bool prose = delimiter_ == ' ' || line.comment || names.size() == 1;
      if (names.size() != width_ && prose) continue;
      width_ = names.size();
      locate_columns(line, names);
      return true;
    }
    return false;
  }

  void locate_columns(const Line& header, const Names& names) {
    const auto position = [&](const std::string& name) {
      if (std::ranges::count(names, name) > 1) refuse(header, "two columns are named " + name);
      const auto found = std::ranges::find(names, name);
      return found == names.end() ? absent : static_cast<std::size_t>(found - names.begin());
    };
    for (const std::string& name : wanted_) {
      // A complex field may be given as one real column.
      const std::string field = name.substr(0, name.find('_'));
      const bool as_real = field != name && position(field) != absent &&
                           position(field + "_re") == absent && position(field + "_im") == absent;
      if (as_real) {
        columns_.push_back(name.ends_with("_re") ? position(field) : absent);
      } else if (position(name) != absent) {
        columns_.push_back(position(name));
      } else {
        refuse(header, fmt::format("no column is named {}; expected {}", name, wanted()));
      }
    }
  }

  /// Whether the first column counts the rows.
  [[nodiscard]] bool has_index() const {
    const std::size_t checked = std::min<std::size_t>(rows_.size(), 50);
    const auto counts_from = [&](std::size_t start) {
      for (std::size_t i = 0; i < checked; ++i) {
        const Names row = cells(rows_[i]);
        if (row.empty() || number_in(row.front()) != static_cast<double>(start + i)) return false;
      }
      return true;
    };
    return counts_from(0) || counts_from(1);
  }

  void columns_by_position() {
    const std::size_t skipped = width_ == wanted_.size() + 1 && has_index() ? 1 : 0;
    if (width_ != wanted_.size() + skipped) {
      refuse(rows_.front(), fmt::format("{} columns and no header that names them; add one with {}",
                                        width_, wanted()));
    }
    for (std::size_t i = 0; i < wanted_.size(); ++i) columns_.push_back(i + skipped);
  }

  void read_row(const Line& row, Matrix& table) {
    const Names found = cells_of(row.text, delimiter_);
    if (found.size() < width_ || without_trailing_blanks(found).size() > width_) {
      refuse(row, fmt::format("this row has {} cells, but the table has {} columns", found.size(),
                              width_));
    }
    for (std::size_t i = 0; i < columns_.size(); ++i) {
      const std::string cell = columns_[i] == absent ? "0" : found[columns_[i]];
      const auto value = number_in(cell);
      if (!value || !std::isfinite(*value)) {
        refuse(row, fmt::format("{} is {}, not a finite number", wanted_[i], quote(cell)));
      }
      if (const std::size_t mark = cell.find_first_of(".,"); mark != absent) {
        if (decimal_mark_ == 0) decimal_mark_ = cell[mark];
        if (decimal_mark_ != cell[mark]) {
          refuse(row, quote(cell) + " is ambiguous: the file mixes decimal points and commas");
        }
      }
      table[i].push_back(*value);
    }
  }

  void require_monotone(const std::vector<double>& x) const {
    for (std::size_t i = 1; i < x.size(); ++i) {
      if (x[i] == x[i - 1]) {
        refuse(rows_[i], fmt::format("x = {} is repeated from line {}", x[i], rows_[i - 1].number));
      }
      if ((x[i] > x[i - 1]) != (x[1] > x[0])) {
        refuse(rows_[i], fmt::format("x = {} is repeated or out of order after {}; x must only "
                                     "rise or only fall",
                                     x[i], x[i - 1]));
      }
    }
  }

  std::string source_;
  Names wanted_;
  std::vector<Line> lines_;  // in the end, those above the table
  char delimiter_;
  std::vector<Line> rows_;
  std::size_t width_ = 0;
  std::vector<std::size_t> columns_;
  char decimal_mark_ = 0;
};

}  // namespace

Samples parse_samples(std::string_view text, const std::string& source, const Equation& equation) {
  const std::string plain =
      replace_all(replace_all(std::string(text), "\u2212", "-"), "\u00A0", " ");
  return Reader(plain, source, equation).read();
}

std::string to_csv(const Samples& samples, const Equation& equation) {
  std::string text = fmt::format("x,{}\n", fmt::join(equation.component_names(), ","));
  for (std::size_t i = 0; i < samples.x.size(); ++i) {
    // Adding zero makes -0 plain 0, so that equal samples give equal text.
    text += fmt::format("{}", samples.x[i] + 0.0);
    for (const auto& component : samples.components) text += fmt::format(",{}", component[i] + 0.0);
    text += '\n';
  }
  return text;
}

}  // namespace shortpulse::harness
