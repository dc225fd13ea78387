#include "suite/report/acceptances.hpp"

#include <algorithm>
#include <ranges>

#include "common/io/csv.hpp"
#include "common/io/installation.hpp"

namespace shortpulse::harness {

Acceptances::Acceptances(const fs::path& reference)
    : table_{.headings = {"study", "commit", "compiler", "vector_target", "reason"}} {
  const fs::path file = reference / file_name;
  if (fs::exists(file) && !trim(read_text(file)).empty())
    table_ = read_records(file, {"study", "reason"});
}

const Record* Acceptances::of(const std::string& id) const {
  for (const Record& row : std::views::reverse(table_.rows)) {
    if (row.text("study") == plain_cell(id)) return &row;
  }
  return nullptr;
}

void Acceptances::record(const Study& study, const std::string& reason) {
  auto& rows = table_.rows;
  const Record* last = of(study.id);
  const auto is_later = [&](const Record& row) { return row.text("study") > study.id; };
  Record& row = last != nullptr ? rows[last - rows.data()]
                                : *rows.emplace(std::ranges::find_if(rows, is_later));
  // `study_file` marks the values of a study that does not come with the program.
  for (const auto& [column, text] : std::vector<std::pair<std::string, std::string>>{
           {"study", study.id},
           {"commit", build().commit},
           {"compiler", build().compiler},
           {"vector_target", build().vector_target},
           {"reason", as_utf8(reason)},
           {"study_file", study.is_outside() ? study.file.path.filename() : ""}}) {
    const auto index = static_cast<std::size_t>(std::ranges::find(table_.headings, column, lower) -
                                                table_.headings.begin());
    if (index == table_.headings.size()) {
      if (text.empty()) continue;
      table_.headings.push_back(column);
    }
    row.row.resize(table_.headings.size());
    row.row[index] = row.cells[column] = plain_cell(text);
  }
}

std::string Acceptances::text() const {
  const char delimiter = table_.delimiter == ' ' ? ',' : table_.delimiter;
  std::string text;
  for (const std::string& remark : table_.remarks) text += remark + "\n";
  text += csv_line(table_.headings, delimiter);
  for (const Record& record : table_.rows) {
    Names cells = record.row;
    cells.resize(table_.headings.size());
    text += csv_line(cells, delimiter);
  }
  return text;
}

}  // namespace shortpulse::harness
