#include "suite/references/acceptances.hpp"

#include <algorithm>
#include <ranges>

#include "common/io/csv.hpp"
#include "common/io/failure.hpp"
#include "common/io/installation.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* log_name = "acceptances.csv";

/// From the folder of references. Our own studies have none.
std::string logged_path(const Study& study, const fs::path& reference) {
  if (!study.is_outside()) return "";
  const std::string path = as_utf8(fs::relative(study.file.path, reference));
  return plain_cell(path.starts_with("../") ? path : "./" + path);
}

}  // namespace

Acceptances::Acceptances(fs::path reference) : reference_(std::move(reference)) {
  const fs::path file = reference_ / log_name;
  if (fs::exists(file) && !trim(read_text(file)).empty())
    table_ = read_records(file, {"study", "reason"});
}

const Record* Acceptances::of(const std::string& id) const {
  for (const Record& row : std::views::reverse(table_.rows)) {
    if (row.text("study") == plain_cell(id)) return &row;
  }
  return nullptr;
}

bool Acceptances::knows_file_of(const std::string& id) const {
  return of(id) != nullptr && of(id)->text("study_file").find('/') != std::string::npos;
}

std::optional<std::string> Acceptances::other_owner(const Study& study) const {
  const Record& row = *of(study.id);
  if (row.text("study_file") == logged_path(study, reference_) ||
      row.text("study_fingerprint") == fingerprint(study.source))
    return std::nullopt;
  return (reference_ / row.text("study_file")).lexically_normal();
}

void Acceptances::record(const Study& study, const std::string& reason) {
  const bool is_ours = !study.is_outside();
  std::string project = is_ours ? "" : commit_in(fs::absolute(study.file.path).parent_path());
  if (project.empty()) project = commit_in(reference_);
  Record& row = table_.rows.emplace_back();
  for (const auto& [column, text] : std::vector<std::pair<std::string, std::string>>{
           {"study", study.id},
           {"commit", build().commit},
           {"compiler", build().compiler},
           {"vector_target", build().vector_target},
           {"reason", as_utf8(reason)},
           {"study_file", logged_path(study, reference_)},
           {"study_fingerprint", fingerprint(study.source)},
           {"project_commit", project}}) {
    const auto index = static_cast<std::size_t>(std::ranges::find(table_.headings, column, lower) -
                                                table_.headings.begin());
    if (index == table_.headings.size()) table_.headings.push_back(column);
    row.row.resize(table_.headings.size());
    row.row[index] = row.cells[column] = plain_cell(text);
  }
}

std::map<std::string, std::string> Acceptances::files() const {
  const char delimiter = table_.delimiter == ' ' ? ',' : table_.delimiter;
  std::string text;
  for (const std::string& remark : table_.remarks) text += remark + "\n";
  text += csv_line(table_.headings, delimiter);
  for (const Record& record : table_.rows) {
    Names cells = record.row;
    cells.resize(table_.headings.size());
    text += csv_line(cells, delimiter);
  }
  const char* const attributes_name = ".gitattributes";
  std::string attributes =
      fs::exists(reference_ / attributes_name) ? read_bytes(reference_ / attributes_name) : "";
  if (attributes.find(log_name) == std::string::npos)
    attributes.insert(0, fmt::format("{} merge=union\n", log_name));
  return {{log_name, text}, {attributes_name, attributes}};
}

}  // namespace shortpulse::harness
