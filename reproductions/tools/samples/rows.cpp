#include "tools/samples/rows.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t none = std::string_view::npos;

[[noreturn]] void refuse_as_no_table(const std::vector<Line>& lines, const std::string& source) {
  const auto lone = std::ranges::find_if(
      lines, [](const Line& line) { return !line.comment && number_in(trim(line.text)); });
  if (lone == lines.end())
    throw InputError("{}: no rows of numbers were found; a table needs x and the field", source);
  throw InputError(
      "{}, line {}: the numbers stand in one column, and a table needs x beside the field. "
      "Write a line x,u for each point. If a header gives the grid, as xlow and dx, "
      "then cell i, counted from 0, has x = xlow + (i + 0.5) dx",
      source, lone->number);
}

}  // namespace

Rows::Rows(std::string_view text, std::string source,
           const std::function<bool(const Names&)>& is_header, bool is_from_a_solver)
    : source_(std::move(source)), body_(lines_with_content(text)) {
  const std::string usual = choose_delimiter(body_);
  if (usual.empty()) refuse_as_no_table(body_, source_);
  width_ = usual.size();
  std::size_t first = first_row(body_, usual);
  if (is_from_a_solver) first = first_broken_row(first);

  std::size_t found = none;
  for (std::size_t above = 1; above <= std::min<std::size_t>(first, 1000); ++above) {
    const std::size_t i = first - above;
    const Names names = headings_of(body_[i]);
    const bool prose = split_.delimiter == ' ' || body_[i].comment || names.size() == 1;
    const bool fits = names.size() == width_;
    const bool words = pattern_of(body_[i]).find('n') == none;
    const bool accepted = (fits || (!prose && words && names.size() > width_)) && is_header(names);
    if (accepted || (headings_.empty() && fits && words))
      std::tie(header_, headings_) = std::pair(body_[i], names);
    if (!accepted) continue;
    // A header that stands twice joins two tables, and the first is no preamble.
    found = std::ranges::find(body_, body_[i].text, &Line::text) - body_.begin();
    break;
  }
  if (found != none) first = first_under_header(found, first);
  if (found != none && found + 1 < first) units_ = headings_of(body_[found + 1]);
  for (std::size_t i = 0; i < first; ++i)
    skips_numbers_ = skips_numbers_ || (!body_[i].comment && has_numbers(body_[i]));
  width_ = std::max(width_, headings_.size());
  body_.erase(body_.begin(), body_.begin() + static_cast<std::ptrdiff_t>(first));
  std::erase_if(body_, [](const Line& line) { return line.comment; });
}

/// Under a header, whatever opens with a number or looks like a row is one, however broken.
std::size_t Rows::first_under_header(std::size_t header, std::size_t first) {
  for (std::size_t i = header + 1; i < first; ++i) {
    if (body_[i].comment) continue;
    if (pattern_of(body_[i]).starts_with('n') ||
        (cells(body_[i]).size() == width_ && has_numbers(body_[i])))
      return i;
  }
  return first;
}

void Rows::refuse(const Line& line, const std::string& reason) const {
  throw InputError("{}, line {}: {}", source_, line.number, reason);
}

/// Mostly digits count as a number too, though it is in no form that can be read.
bool Rows::has_numbers(const Line& line) {
  const auto digits = std::ranges::count_if(line.text, [](char c) { return c >= '0' && c <= '9'; });
  return pattern_of(line).find('n') != none || 3 * digits > std::ssize(line.text);
}

std::string Rows::pattern_of(const Line& line) {
  std::string pattern;
  for (const std::string_view cell : cells(line)) {
    if (cell.empty()) {
      pattern += ' ';
    } else {
      pattern += number_in(cell) ? 'n' : 'w';
    }
  }
  return pattern.substr(0, pattern.find_last_not_of(' ') + 1);
}

/// Takes the delimiter that turns a selection of the lines into the most numbers and the least
/// else, and returns the most common pattern of those lines.
std::string Rows::choose_delimiter(const std::vector<Line>& lines) {
  std::map<std::string, int> votes;
  const auto score = [&](char delimiter) {
    split_.delimiter = delimiter;
    votes.clear();
    std::ptrdiff_t total = 0;
    for (std::size_t i = 0; i < lines.size(); i += 1 + lines.size() / 200) {
      const std::string pattern = lines[i].comment ? "" : pattern_of(lines[i]);
      const std::ptrdiff_t numbers = std::ranges::count(pattern, 'n');
      if (numbers < 2) continue;
      total += 1000 + 2 * numbers - std::ssize(pattern);
      ++votes[pattern];
    }
    return total;
  };
  score(*std::ranges::max_element(delimiters, {}, score));
  const auto usual =
      std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; });
  return usual == votes.end() ? "" : usual->first;
}

/// A preamble may hold numbers, but hardly eight lines like the table's with no words below.
std::size_t Rows::first_row(const std::vector<Line>& lines, const std::string& usual) {
  std::size_t first = none;
  std::size_t earliest = none;
  for (std::size_t i = 0, alike = 0; i < lines.size() && alike < 8; ++i) {
    if (lines[i].comment) continue;
    const std::string pattern = pattern_of(lines[i]);
    bool is_row = pattern.size() >= usual.rfind('n') + 1;
    for (std::size_t j = 0; is_row && j < usual.size(); ++j)
      is_row = usual[j] != 'n' || pattern[j] == 'n';
    // Spare columns may be empty, or hold anything.
    is_row = is_row || (pattern.starts_with("nn") && cells(lines[i]).size() == usual.size());
    if (is_row) {
      first = std::min(first, i);
      earliest = std::min(earliest, i);
      ++alike;
    } else if (pattern.find('n') == none) {
      std::tie(first, alike) = std::pair(none, 0);
    }
  }
  return first == none ? earliest : first;
}

/// A line above the table is a broken row if Fortran's asterisks stand in it for a number, or if it
/// opens with the number that the rows below it lead one to expect.
std::size_t Rows::first_broken_row(std::size_t first) {
  const auto opening = [&](std::size_t i) {
    const auto& row = cells(body_[std::min(i, body_.size() - 1)]);
    return row.empty() ? NAN : number_in(row.front()).value_or(NAN).real();
  };
  for (std::size_t i = first; i-- > 0;) {
    const std::string_view text = body_[i].text;
    if (body_[i].comment) continue;
    const bool has_overflow = text.find("***") != none &&
                              text.find_first_not_of("*0123456789+-.eEdD ,;\t\r") == none &&
                              (has_numbers(body_[i]) || cells(body_[i]).size() == width_);
    const double step = opening(i + 2) - opening(i + 1);
    const bool leads_on = i + 1 == first && cells(body_[i]).size() == width_ &&
                          std::abs(opening(i + 1) - opening(i) - step) < std::abs(step) / 5;
    if (has_overflow || leads_on) first = i;
  }
  return first;
}

Names Rows::headings_of(const Line& line) {
  Names names;
  for (const std::string_view cell : cells(line)) {
    const bool unit = split_.delimiter == ' ' && !names.empty() && cell.find_first_of("([") == 0;
    if (unit) {
      names.back() += " " + std::string(cell);
    } else {
      names.emplace_back(cell);
    }
  }
  while (!names.empty() && names.back().empty()) names.pop_back();
  // R and pandas may leave the index without a heading.
  const auto index = [&](std::size_t from_end) {
    const auto& row = cells(body_[body_.size() - std::min(from_end, body_.size())]);
    return row.empty() ? 0 : number_in(row.front()).value_or(0).real();
  };
  if (names.size() + 1 == width_ && names.size() > 1 && index(1) == index(2) + 1)
    names.insert(names.begin(), "");
  return names;
}

}  // namespace shortpulse::harness
