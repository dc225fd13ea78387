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

/// Cells wider than `most` are broken, and headings wherever their cells are narrower.
double column_width(const Table& table, std::size_t column, double most) {
  double width = std::min(width_of(table.columns[column].printed()), 5.0);
  for (const std::string_view word : split(table.columns[column].printed(), ' '))
    width = std::max(width, width_of(word));
  for (const auto& row : table.rows)
    width = std::max(
        width, std::min(width_of(row[column].text), row[column].latex.empty() ? most : HUGE_VAL));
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
constexpr double page_lines = 44;

class LatexTable {
 public:
  explicit LatexTable(const Table& table) : table_(table) {
    double most = widest_text;
    while (most > narrowest_text && table_width(table, most) > page_ems) most -= 1;
    for (std::size_t i = 0; i < table.columns.size(); ++i)
      widths_.push_back(column_width(table, i, most));
    has_room_ =
        table_width(table, most) + 0.5 * static_cast<double>(widths_.size()) < page_ems * 8 / 9;
  }

  /// The first row of each page, and then the number of rows.
  [[nodiscard]] std::vector<std::size_t> page_starts() const {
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
    const double each = total / std::ceil(total / page_lines);
    std::vector<std::size_t> starts{0};
    for (std::size_t row = 1; row < lines.size(); ++row) {
      if (lines[row - 1] >= each * static_cast<double>(starts.size())) starts.push_back(row);
    }
    starts.push_back(lines.size());
    return starts;
  }

  [[nodiscard]] std::string tabular(std::size_t first, std::size_t end) const {
    std::string text = fmt::format("{}\n\\begin{{tabular}}{{{}{}}}\n\\hline\n{}",
                                   has_room_ ? R"(\small\setlength{\tabcolsep}{5pt})"
                                             : R"(\footnotesize\setlength{\tabcolsep}{3pt})",
                                   std::string(table_.keys, 'l'),
                                   std::string(widths_.size() - table_.keys, 'r'), head());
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
};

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

std::vector<std::pair<std::string, std::string>> to_latex(const Float& table) {
  Names bodies;
  for (const Table& part : within_width(table.table, page_ems)) {
    const LatexTable set(part);
    const std::vector<std::size_t> starts = set.page_starts();
    for (std::size_t i = 1; i < starts.size(); ++i)
      bodies.push_back(set.tabular(starts[i - 1], starts[i]));
  }
  std::string notes;
  for (const std::string& note : table.table.notes) notes += latex_text(note) + "\\par\n";
  if (!notes.empty())
    notes = "\\par\\smallskip\n\\parbox{\\linewidth}{\\footnotesize\\raggedright\n" + notes + "}\n";
  std::vector<std::pair<std::string, std::string>> floats;
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    const std::string name = i == 0 ? table.name : fmt::format("{}-{}", table.name, i + 1);
    const std::string part =
        bodies.size() == 1 ? "" : fmt::format(" Part {} of {}.", i + 1, bodies.size());
    floats.emplace_back(name, fmt::format("\\begin{{table}}[htbp]\n\\centering\n\\caption{{{}{}}}"
                                          "\n\\label{{tab:{}}}\n\\smallskip\n{}{}\\end{{table}}\n",
                                          latex_text(table.table.caption), part, latex_label(name),
                                          bodies[i], notes));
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
