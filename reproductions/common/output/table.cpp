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

/// Each shared heading with the number of columns under it; none if the table has no groups.
std::vector<std::pair<std::string, int>> groups(const Table& table) {
  std::vector<std::pair<std::string, int>> spans;
  for (const Column& column : table.columns) {
    if (spans.empty() || spans.back().first != column.group) spans.emplace_back(column.group, 0);
    ++spans.back().second;
  }
  if (spans.size() == 1 && spans.front().first.empty()) spans.clear();
  return spans;
}

bool starts_group(const Table& table, std::size_t row) {
  return row == 0 || table.keys < 2 || table.rows[row][0].text != table.rows[row - 1][0].text;
}

/// A row's texts. As in the paper, the first key is shown once for the rows that share it.
Names shown(const Table& table, std::size_t row, std::string (*escape)(std::string_view)) {
  Names texts;
  for (const Cell& cell : table.rows[row]) texts.push_back(escape(cell.text));
  if (!starts_group(table, row)) texts.front().clear();
  return texts;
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

std::string to_csv(const Sheet& sheet) {
  const auto& rows = std::ranges::max_element(sheet.tables, {}, [](const Table& t) {
                       return t.rows.size();
                     })->rows;
  std::vector<Names> lines(rows.size() + 1);
  for (const Table& table : sheet.tables) {
    const bool first = &table == &sheet.tables.front();
    for (std::size_t i = first ? 0 : table.keys; i < table.columns.size(); ++i) {
      const std::string name = heading(table.columns[i]) + (i < table.keys ? "" : " " + table.tag);
      lines[0].emplace_back(trim(
          substitute(name, {{"L²", "L2"}, {"L∞", "Linf"}, {"ρ", "rho"}, {"Δ", "change of "}})));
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
    text += fmt::format("\n| {} |", fmt::join(shown(table, row, markdown_text), " | "));
  }
  return text + "\n";
}

std::string to_latex(const Table& table) {
  std::string layout;
  Names labels;
  for (const Column& column : table.columns) {
    layout += labels.size() < table.keys ? "l" : "r";
    labels.push_back(latex_text(column.label));
  }
  Names spans;
  for (const auto& [group, span] : groups(table)) {
    spans.push_back(fmt::format("\\multicolumn{{{}}}{{c}}{{{}}}", span, latex_text(group)));
  }
  std::string head;
  if (!spans.empty()) head += fmt::format("{} \\\\\n", fmt::join(spans, " & "));
  head += fmt::format("{} \\\\\n", fmt::join(labels, " & "));
  // A table cannot break across pages, so a long one is set in parts, each on a page of its own.
  constexpr std::size_t most_rows = 30;
  const std::size_t parts = 1 + (std::max<std::size_t>(table.rows.size(), 1) - 1) / most_rows;
  std::string text;
  for (std::size_t part = 0; part < parts; ++part) {
    const std::size_t first = table.rows.size() * part / parts;
    std::string body = head;
    for (std::size_t row = first; row < table.rows.size() * (part + 1) / parts; ++row) {
      if (row == first || (starts_group(table, row) && table.keys > 1)) body += "\\hline\n";
      Names texts = shown(table, row, latex_text);
      if (row == first) texts.front() = latex_text(table.rows[row].front().text);
      body += fmt::format("{{}}{} \\\\\n", fmt::join(texts, " & "));
    }
    const std::string caption = latex_text(table.caption) +
                                (parts == 1 ? "" : fmt::format(" Part {} of {}.", part + 1, parts));
    text += fmt::format(R"(\begin{{table}}[htbp]
\centering
\caption{{{}}}
\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{%
\begin{{tabular}}{{{}}}
\hline
{}\hline
\end{{tabular}}}}
\end{{table}}
)",
                        caption, layout, body);
    if (parts > 1) text += "\\clearpage\n";
  }
  return text;
}

std::string to_html(const Table& table) {
  std::string text =
      fmt::format("<p>{}</p>\n<div class=\"scroll\"><table><thead><tr>", html_text(table.caption));
  for (const auto& [group, span] : groups(table)) {
    text += fmt::format(R"(<th class="group" colspan="{}">{}</th>)", span, html_text(group));
  }
  if (!groups(table).empty()) text += "</tr><tr>";
  for (const Column& column : table.columns) text += "<th>" + html_text(column.label) + "</th>";
  text += "</tr></thead><tbody>\n";
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    text += starts_group(table, row) ? "<tr class=\"first\">" : "<tr>";
    const Names texts = shown(table, row, html_text);
    for (std::size_t i = 0; i < texts.size(); ++i) {
      const std::string& mark = table.rows[row][i].mark;
      text += fmt::format("<td{}>{}</td>", mark.empty() ? "" : " class=\"" + mark + "\"", texts[i]);
    }
    text += "</tr>\n";
  }
  return text + "</tbody></table></div>\n";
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
  std::string latex = "% Needs \\usepackage{graphicx}.\n";
  for (Table table : sheet.tables) {
    markdown += "\n" + to_markdown(table);
    table.caption = title + ". " + table.caption;
    latex += to_latex(table);
  }
  const std::string stem = "tables/" + sheet.name;
  return {{stem + ".csv", to_csv(sheet)}, {stem + ".md", markdown}, {stem + ".tex", latex}};
}

}  // namespace shortpulse::harness
