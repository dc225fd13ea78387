#include "common/output/table.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <span>

#include "common/io/csv.hpp"
#include "common/output/escape.hpp"

namespace shortpulse::harness {
namespace {

std::string heading(const Column& column) {
  return std::string(trim(column.group + " " + column.label));
}

/// The cell of `table` in the row that has the keys of rows[row]; an empty one if there is none.
Cell cell_beside(const std::vector<std::vector<Cell>>& rows, std::size_t row, const Table& table,
                 std::size_t column) {
  if (table.rows.size() == rows.size()) return table.rows[row][column];
  const auto found = std::ranges::find_if(table.rows, [&](const std::vector<Cell>& own) {
    return std::ranges::equal(std::span(own).first(table.keys),
                              std::span(rows[row]).first(table.keys), {}, &Cell::text, &Cell::text);
  });
  return found == table.rows.end() ? Cell() : (*found)[column];
}

}  // namespace

Cell Cell::number(double value) { return {fmt::format("{:.2e}", value), fmt::format("{}", value)}; }

Cell Cell::order(std::optional<double> value) {
  if (!value) return {.text = "–", .exact = " "};
  return {fmt::format("{:.2f}", *value), fmt::format("{}", *value)};
}

std::vector<Column> columns_named(const Names& labels) {
  std::vector<Column> columns;
  for (const std::string& label : labels) columns.push_back({"", label});
  return columns;
}

std::vector<std::pair<std::string, int>> Table::groups() const {
  std::vector<std::pair<std::string, int>> spans;
  for (const Column& column : columns) {
    if (spans.empty() || spans.back().first != column.group) spans.emplace_back(column.group, 0);
    ++spans.back().second;
  }
  if (spans.size() == 1 && spans.front().first.empty()) spans.clear();
  return spans;
}

bool Table::starts_group(std::size_t row) const {
  return row == 0 || keys < 2 || rows[row][0].text != rows[row - 1][0].text;
}

std::string to_csv(const Sheet& sheet) {
  const auto& rows = std::ranges::max_element(sheet.tables, {}, [](const Table& t) {
                       return t.rows.size();
                     })->rows;
  std::vector<Names> lines(rows.size() + 1);
  for (const Table& table : sheet.tables) {
    const bool first = &table == &sheet.tables.front();
    for (std::size_t i = first ? 0 : table.keys; i < table.columns.size(); ++i) {
      const std::string name = heading(table.columns[i]) + (i < table.keys ? "" : " " + table.tag);
      lines[0].emplace_back(trim(substitute(
          name, {{"L¹", "L1"}, {"L²", "L2"}, {"L∞", "Linf"}, {"ρ", "rho"}, {"Δ", "change of "}})));
      for (std::size_t row = 0; row < rows.size(); ++row) {
        const Cell cell = i < table.keys ? rows[row][i] : cell_beside(rows, row, table, i);
        lines[row + 1].emplace_back(trim(cell.exact.empty() ? cell.text : cell.exact));
      }
    }
  }
  std::string text;
  for (const Names& line : lines) text += csv_line(line);
  return text;
}

std::string to_markdown(const Table& table) {
  std::string text = markdown_text(table.caption) + "\n\n|";
  for (const Column& column : table.columns) text += " " + markdown_text(heading(column)) + " |";
  text += "\n|";
  for (std::size_t i = 0; i < table.columns.size(); ++i) text += i < table.keys ? "---|" : "--:|";
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    Names texts;
    for (const Cell& cell : table.rows[row]) texts.push_back(markdown_text(cell.text));
    if (!table.starts_group(row)) texts.front().clear();
    text += fmt::format("\n| {} |", fmt::join(texts, " | "));
  }
  return text + "\n";
}

std::string to_plain(const Table& table) {
  Names lines(table.rows.size() + 1);
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    std::size_t width = heading(table.columns[i]).size();
    for (const auto& row : table.rows) width = std::max(width, row[i].text.size());
    lines[0] += fmt::format("{:>{}}", heading(table.columns[i]), width + 2);
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      lines[row + 1] += fmt::format("{:>{}}", table.rows[row][i].text, width + 2);
    }
  }
  return fmt::format("{}\n", fmt::join(lines, "\n"));
}

std::map<std::string, std::string> files_of(const Sheet& sheet, const std::string& title) {
  std::string markdown = "# " + markdown_text(title) + "\n";
  for (const Table& table : sheet.tables) markdown += "\n" + to_markdown(table);
  const std::string stem = "tables/" + sheet.name;
  return {{stem + ".csv", to_csv(sheet)}, {stem + ".md", markdown}};
}

}  // namespace shortpulse::harness
