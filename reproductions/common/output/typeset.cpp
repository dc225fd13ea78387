#include "common/output/typeset.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "common/io/failure.hpp"
#include "common/output/escape.hpp"

namespace shortpulse::harness {
namespace {

constexpr double column_gap = 0.75;  // ems
constexpr double widest_text = 13;   // a longer cell is broken into lines
constexpr double narrowest_text = 7;

/// Cells wider than `most` are broken, and headings wherever their cells are narrower; but no word
/// is.
double column_width(const Table& table, std::size_t column, double most) {
  double width = 0;
  const auto make_room = [&](const std::string& text, double unbroken) {
    width = std::max(width, std::min(width_of(text), unbroken));
    for (const std::string_view word : split(text, ' ')) width = std::max(width, width_of(word));
  };
  const Column& own = table.columns[column];
  make_room(own.printed(), 5);
  if (std::ranges::count(table.columns, own.group, &Column::group) == 1) make_room(own.group, 5);
  for (const auto& row : table.rows)
    make_room(row[column].text, row[column].latex.empty() ? most : HUGE_VAL);
  return width;
}

double table_width(const Table& table, double most) {
  double sum = 0;
  for (std::size_t i = 0; i < table.columns.size(); ++i)
    sum += column_width(table, i, most) + column_gap;
  return sum;
}

Table with_columns(const Table& table, std::size_t first, std::size_t end) {
  const auto cut = [&]<class Item>(const std::vector<Item>& items) {
    std::vector<Item> kept;
    std::ranges::copy(std::span(items).first(table.keys), std::back_inserter(kept));
    std::ranges::copy(std::span(items).subspan(first, end - first), std::back_inserter(kept));
    return kept;
  };
  Table part{table.caption, table.tag, cut(table.columns), table.keys};
  for (const auto& row : table.rows) part.rows.push_back(cut(row));
  return part;
}

constexpr const char* strut = R"(\rule{0pt}{2.5ex})";  // keeps a row clear of the rule above it
constexpr double points_in_an_em = 8.5;                // of Computer Modern at 8 pt

/// How many lines of a table fit below this caption, even in a preprint's larger type.
double page_lines(const Table& table) {
  double points = 500 - 17 * std::ceil(width_of(table.caption) / 30);
  for (const std::string& note : table.notes) points -= 10 * std::ceil(width_of(note) / 38);
  return std::max(points / 11.5, 10.0);
}

class LatexTable {
 public:
  LatexTable(const Table& table, double ems) : table_(table) {
    double most = widest_text;
    while (most > narrowest_text && table_width(table, most) > ems) most -= 1;
    for (std::size_t i = 0; i < table.columns.size(); ++i)
      widths_.push_back(column_width(table, i, most));
    const double roomy =
        (table_width(table, most) + 0.5 * static_cast<double>(widths_.size())) * 9 / 8;
    has_room_ = roomy < ems;
    width_ = has_room_ ? roomy : table_width(table, most);
  }

  [[nodiscard]] double points_wide() const { return points_in_an_em * width_; }

  /// The first row of each page, and then the number of rows.
  [[nodiscard]] std::vector<std::size_t> page_starts(double most_lines) const {
    std::vector<double> lines;
    double total = 0;
    for (std::size_t row = 0; row < table_.rows.size(); ++row) {
      double most = 1;
      for (std::size_t i = table_.starts_group(row) ? 0 : 1; i < widths_.size(); ++i) {
        const double share = width_of(table_.rows[row][i].text) / widths_[i];
        if (share > 1) most = std::max(most, std::ceil(1.15 * share));
      }
      lines.push_back(total += most);
    }
    const double each = total / std::ceil(total / most_lines);
    std::vector<std::size_t> starts{0};
    for (std::size_t row = 1; row < lines.size(); ++row) {
      if (lines[row - 1] >= each * static_cast<double>(starts.size())) starts.push_back(row);
    }
    starts.push_back(lines.size());
    return starts;
  }

  [[nodiscard]] std::string tabular(std::size_t first, std::size_t end) const {
    std::string text = fmt::format(
        "{}\n\\begin{{tabular}}{{{}{}}}\n\\hline\n{}",
        has_room_ ? R"(\linespread{1}\fontsize{9}{11}\selectfont\setlength{\tabcolsep}{5pt})"
                  : R"(\linespread{1}\fontsize{8}{9.5}\selectfont\setlength{\tabcolsep}{3pt})",
        std::string(table_.keys, 'l'), std::string(widths_.size() - table_.keys, 'r'), head());
    for (std::size_t row = first; row < end; ++row) {
      const bool starts = row == first || table_.starts_group(row);
      const bool is_in_group = row + 1 < end && !table_.starts_group(row + 1);
      const bool has_rule =
          row == first || (starts && (is_in_group || !table_.starts_group(row - 1)));
      text += has_rule ? fmt::format("\\hline\n{}", strut) : "{}";
      Names texts;
      for (std::size_t i = 0; i < widths_.size(); ++i)
        texts.push_back(i == 0 && !starts ? "" : cell(row, i));
      text += fmt::format("{} \\\\\n", fmt::join(texts, " & "));
    }
    return text + "\\hline\n\\end{tabular}\n";
  }

 private:
  static std::string boxed(const std::string& text, double width, const char* place,
                           const char* align) {
    if (width_of(text) <= width) return latex_text(text);
    return fmt::format(R"(\parbox[{}]{{{:.1f}em}}{{\{}\strut\hspace{{0pt}}{}\strut}})", place,
                       width, align, latex_text(text));
  }

  [[nodiscard]] const char* align(std::size_t column) const {
    return column < table_.keys ? "raggedright" : "raggedleft";
  }

  [[nodiscard]] std::string cell(std::size_t row, std::size_t column) const {
    const Cell& own = table_.rows[row][column];
    const std::string text =
        own.latex.empty() ? boxed(own.text, widths_[column], "t", align(column)) : own.latex;
    return own.mark == "differs" || own.mark == "smaller" ? "\\textbf{" + text + "}" : text;
  }

  [[nodiscard]] std::string head() const {
    Names spans;
    std::size_t column = 0;
    for (const auto& [group, span] : table_.groups()) {
      double width = -column_gap;
      for (int i = 0; i < span; ++i) width += widths_[column++] + column_gap;
      spans.push_back(fmt::format("\\multicolumn{{{}}}{{c}}{{{}}}", span,
                                  boxed(group, width, "b", "centering")));
    }
    Names labels;
    for (std::size_t i = 0; i < widths_.size(); ++i)
      labels.push_back(boxed(table_.columns[i].printed(), widths_[i], "b", align(i)));
    return (spans.empty()
                ? ""
                : fmt::format("\\noalign{{\\vskip 1.5pt}}{} \\\\\n", fmt::join(spans, " & "))) +
           fmt::format("{}{} \\\\\n", strut, fmt::join(labels, " & "));
  }

  const Table& table_;
  std::vector<double> widths_;
  bool has_room_ = false;
  double width_ = 0;
};

struct Part {
  std::string tabular;
  double points_wide;
};

std::vector<Part> parts_of(const Table& table, double ems) {
  std::vector<Part> parts;
  for (const Table& columns : within_width(table, ems)) {
    const LatexTable set(columns, ems);
    const std::vector<std::size_t> starts = set.page_starts(page_lines(table));
    for (std::size_t i = 1; i < starts.size(); ++i)
      parts.push_back({set.tabular(starts[i - 1], starts[i]), set.points_wide()});
  }
  return parts;
}

std::string as_comments(const std::string& caption, const Names& notes) {
  std::string text = "% " + latex_text(caption) + "\n";
  for (const std::string& note : notes) text += "% " + latex_text(note) + "\n";
  return text;
}

std::string below_table(const Names& notes) {
  std::string text;
  for (const std::string& note : notes) text += latex_text(note) + "\\par\n";
  if (text.empty()) return text;
  return "\\par\\smallskip\n\\parbox{\\linewidth}{\\fontsize{8}{9.5}\\selectfont\\raggedright\n" +
         text + "}\n";
}

/// Within its group, a table becomes a table* wherever a column is narrower than it.
std::string spanning_if_wide(const std::string& whole, double points) {
  return fmt::format(R"(\begingroup % In a narrower column, this table spans the page.
\ifdim\columnwidth<{:.0f}pt \ifdim\columnwidth<\textwidth
\def\table[#1]{{\csname table*\endcsname[tp]}}\def\endtable{{\csname endtable*\endcsname}}\fi\fi
{}\endgroup
)",
                     points, whole);
}

std::string html_head(const Table& table) {
  std::string text = "<thead><tr>";
  for (const auto& [group, span] : table.groups())
    text += fmt::format(R"(<th class="{}" colspan="{}">{}</th>)", group.empty() ? "" : "group",
                        span, html_text(group));
  if (!table.groups().empty()) text += "</tr><tr>";
  for (std::size_t i = 0; i < table.columns.size(); ++i)
    text += fmt::format("<th{}>{}</th>", i < table.keys ? R"( class="key")" : "",
                        html_text(table.columns[i].printed()));
  return text + "</tr></thead>";
}

std::string html_table(const Table& table) {
  std::string text = "<table>" + html_head(table) + "<tbody>\n";
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    text += table.starts_group(row) ? R"(<tr class="first">)" : "<tr>";
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
      const Cell& cell = table.rows[row][i];
      const std::string mark =
          i < table.keys ? "key" : cell.mark + (width_of(cell.text) > 6 ? " words" : "");
      text += fmt::format("<td{}>{}</td>", mark.empty() ? "" : " class=\"" + mark + "\"",
                          i == 0 && !table.starts_group(row) ? "" : html_text(cell.text));
    }
    text += "</tr>\n";
  }
  return text + "</tbody></table>\n";
}

}  // namespace

// The widths are those of Computer Modern at 8 pt, rounded up.
double width_of(std::string_view text) {
  double width = 0;
  for (const unsigned char letter : text) {
    if (std::string_view(" .,:;'!|()[]-fijlt").find(static_cast<char>(letter)) !=
        std::string_view::npos) {
      width += 0.37;
    } else if (letter >= 0xC0 || std::isupper(letter) != 0 ||
               std::string_view("mw+=%<>&#@").find(static_cast<char>(letter)) !=
                   std::string_view::npos) {
      width += 0.85;
    } else if (letter < 0x80) {
      width += 0.54;
    }
  }
  return width;
}

std::vector<Table> within_width(const Table& table, double ems) {
  const std::size_t count = table.columns.size();
  std::vector<double> lefts{0};  // of each column
  for (std::size_t i = 0; i < count; ++i)
    lefts.push_back(lefts.back() + column_width(table, i, narrowest_text) + column_gap);
  std::vector<Table> parts;
  for (std::size_t first = table.keys; first < count;) {
    std::size_t end = first + 1;
    while (end < count && lefts[table.keys] + lefts[end + 1] - lefts[first] <= ems) ++end;
    // Columns that share a heading stay together, if they fit at all.
    std::size_t border = end;
    while (border < count && border > first &&
           table.columns[border - 1].group == table.columns[border].group)
      --border;
    if (border > first) end = border;
    parts.push_back(with_columns(table, first, end));
    first = end;
  }
  return parts;
}

std::vector<std::pair<std::string, std::string>> to_latex(const Float& table,
                                                          const TableOptions& options) {
  const double wanted =
      options.width_mm ? *options.width_mm / 25.4 * 72.27 / points_in_an_em : page_ems;
  const bool spans = wanted < page_ems && table_width(table.table, narrowest_text) > wanted;
  const std::vector<Part> parts = parts_of(table.table, spans ? page_ems : wanted);
  const std::string notes = below_table(table.table.notes);
  const auto wrapped = [&](const Part& part, const std::string& name, const std::string& caption) {
    if (options.bare)
      return fmt::format("{}{{{}}}%\n", as_comments(caption, table.table.notes),
                         trim(part.tabular));
    const std::string text =
        fmt::format(R"(\begin{{{0}}}[{1}]
\centering
\caption{{{2}}}
\label{{tab:{3}}}
\smallskip
{4}{5}\end{{{0}}}
)",
                    spans ? "table*" : "table", spans ? "tp" : "htbp", latex_text(caption),
                    latex_label(name), part.tabular, notes);
    return options.width_mm ? text : spanning_if_wide(text, part.points_wide);
  };
  std::vector<std::pair<std::string, std::string>> floats;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::string name = i == 0 ? table.name : fmt::format("{}-{}", table.name, i + 1);
    const std::string caption =
        table.table.caption +
        (parts.size() == 1 ? "" : fmt::format(" Part {} of {}.", i + 1, parts.size()));
    floats.emplace_back(name, wrapped(parts[i], name, caption));
  }
  return floats;
}

std::string to_html(const Table& table, std::string (*text)(std::string_view)) {
  std::string html = fmt::format("<div class=\"table\"><p>{}</p>\n", text(table.caption));
  for (const auto& [screen, ems] : {std::pair{"wide", 50.0}, {"narrow", 27.0}}) {
    html += fmt::format(R"(<div class="{}">)", screen);
    for (const Table& part : within_width(table, ems)) html += html_table(part);
    html += "</div>\n";
  }
  for (const std::string& note : table.notes)
    html += fmt::format("<p class=\"note\">{}</p>\n", text(note));
  return html + "</div>\n";
}

}  // namespace shortpulse::harness
