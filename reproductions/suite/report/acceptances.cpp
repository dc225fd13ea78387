#include "suite/report/acceptances.hpp"

#include <algorithm>
#include <cstdio>
#include <ranges>

#include "common/io/csv.hpp"
#include "common/io/failure.hpp"
#include "common/io/installation.hpp"
#include "suite/report/superseded.hpp"
#include "suite/studies/selection.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* log_name = "acceptances.csv";

/// Of the repository that holds `folder`; nothing if there is none.
std::string commit_in(const fs::path& folder) {
  const std::string command =
      fmt::format("git -C {} describe --always --dirty --abbrev=12 '--exclude=*' 2>/dev/null",
                  shell_word(fs::absolute(folder)));
  const std::unique_ptr<FILE, int (*)(FILE*)> output(::popen(command.c_str(), "r"), ::pclose);
  std::array<char, 64> line{};
  if (!output || std::fgets(line.data(), line.size(), output.get()) == nullptr) return "";
  return std::string(trim(line.data()));
}

/// From the folder of references. It has a slash, unlike the bare name that release 1.3.0 logged.
std::string logged_path(const Study& study, const fs::path& reference) {
  if (!study.is_outside()) return "";
  const std::string path = as_utf8(fs::relative(study.file.path, reference));
  return plain_cell(path.starts_with("../") ? path : "./" + path);
}

bool would_drop_most_values(const Study& study, const fs::path& reference) try {
  std::set<std::string> names;
  for (const Measurement& measured : study.measurements)
    names.insert({measured.name, measured.former_name});
  const auto rows = read_records(reference / stored_name(study.id), {"name", "value"}).rows;
  const auto is_kept = [&](const Record& row) { return names.contains(row.text("name")); };
  return 2 * std::ranges::count_if(rows, is_kept) < std::ssize(rows);
} catch (const InputError&) {
  return false;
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

std::optional<std::string> Acceptances::other_owner(const Study& study) const {
  if (!fs::exists(reference_ / stored_name(study.id))) return std::nullopt;
  const Record* row = of(study.id);
  const std::string logged = row == nullptr ? "" : row->text("study_file");
  if (logged.find('/') != std::string::npos) {
    const bool is_same = logged == logged_path(study, reference_) ||
                         row->text("study_fingerprint") == fingerprint(study.source);
    return is_same ? std::nullopt
                   : std::optional((reference_ / logged).lexically_normal().string());
  }
  if (!study.is_outside()) return logged.empty() ? std::nullopt : std::optional(logged);
  const std::vector<StudyFile> own = own_studies();
  const auto namesake = std::ranges::find(own, study.id, &StudyFile::id);
  if (logged.empty() && namesake != own.end()) return namesake->path;
  // The log does not say where the file was, so the values must.
  if (!would_drop_most_values(study, reference_)) return std::nullopt;
  return "an earlier " + study.file.path.filename().string();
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
