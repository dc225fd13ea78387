#include "suite/studies/selection.hpp"

#include <algorithm>
#include <tuple>

#include "common/io/failure.hpp"
#include "common/io/installation.hpp"

namespace shortpulse::harness {
namespace {

using Origin = StudyFile::Origin;

/// Its file's name goes into the log, the report and the scripts of its figures.
void require_plain_name(const StudyFile& file) {
  const std::string id = file.id();
  const bool has_control =
      std::ranges::any_of(id, [](unsigned char letter) { return letter < ' '; });
  if (has_control || as_utf8(id) != id || trim(id) != id || id.starts_with('.')) {
    throw InputError(
        "the study {} needs a name in plain UTF-8 that does not start with a dot or a space; "
        "rename it",
        quote(file.path.filename().string()));
  }
}

std::vector<StudyFile> named_by(const std::string& name, const std::vector<StudyFile>& own) {
  std::vector<StudyFile> files = own;
  const std::string word = lower(name);
  const bool is_path = word.ends_with(".toml") || name.find('/') != std::string::npos;
  std::erase_if(files, [&](const StudyFile& file) {
    std::error_code absent;
    if (is_path) return !fs::equivalent(file.path, name, absent);
    return word != "all" && word != lower(file.id()) &&
           (word != "paper" || file.origin != Origin::paper);
  });
  if (!files.empty() || word == "paper" || word == "all") return files;
  if (std::error_code unseen; is_path && !fs::exists(name, unseen) && !unseen) {
    throw InputError(
        "cannot read the study {}, since it is not there; write that file, or take it out of the "
        "list of studies",
        name);
  }
  if (is_path) return {{name}};
  if (fs::exists(name + ".toml"))
    throw InputError("unknown study {}; to name the file, write {}", quote(name),
                     shell_word(name + ".toml"));
  Names known{"all", "paper"};
  for (const StudyFile& file : own) known.push_back(file.id());
  throw InputError("unknown study {}; {}", quote(name), advice(word, known));
}

fs::path usual_reference(const StudyFile& file) {
  return file.origin == Origin::outside ? (file.path.parent_path() / "reference").lexically_normal()
                                        : own_reference();
}

}  // namespace

std::vector<fs::path> visible_files(const fs::path& folder, std::string_view extension) {
  std::vector<fs::path> files;
  std::error_code absent;
  for (const auto& entry : fs::directory_iterator(folder, absent)) {
    const fs::path& file = entry.path();
    if (lower(file.extension().string()) == extension && !file.filename().string().starts_with('.'))
      files.push_back(file);
  }
  // Tables before figures, and figure2 before figure10.
  std::ranges::sort(files, {}, [](const fs::path& file) {
    const std::string id = file.stem();
    return std::tuple(!id.starts_with("table"), id.size(), id);
  });
  return files;
}

std::vector<StudyFile> own_studies() {
  std::vector<StudyFile> files;
  for (const auto& [folder, origin] :
       {std::pair{"paper", Origin::paper}, {"beyond", Origin::beyond}}) {
    for (const fs::path& file : visible_files(data_folder() / folder, ".toml"))
      files.push_back({file, origin});
  }
  return files;
}

fs::path own_reference() { return data_folder() / "reference"; }

Selection select_studies(const Names& names, const fs::path& reference) {
  const std::vector<StudyFile> own = own_studies();
  Selection chosen{.reference = reference};
  for (const std::string& name : names.empty() ? Names{"all"} : names) {
    chosen.is_whole = chosen.is_whole || lower(name) == "all" || lower(name) == "paper";
    for (const StudyFile& file : named_by(name, own)) {
      require_plain_name(file);
      const auto twin = std::ranges::find(chosen.files, lower(file.id()),
                                          [](const StudyFile& other) { return lower(other.id()); });
      std::error_code absent;
      if (twin == chosen.files.end()) {
        chosen.files.push_back(file);
      } else if (twin->path != file.path && !fs::equivalent(twin->path, file.path, absent)) {
        throw InputError("{} and {} have one name, and would share their stored values; rename one",
                         twin->path.string(), file.path.string());
      }
    }
  }
  if (chosen.files.empty())
    throw Failure("the studies are missing from {}", data_folder().string());
  std::ranges::sort(chosen.files, {}, [&](const StudyFile& file) {
    return std::pair(std::ranges::find(own, file.path, &StudyFile::path) - own.begin(), file.id());
  });
  if (!reference.empty()) return chosen;
  chosen.reference = usual_reference(chosen.files.front());
  for (const StudyFile& file : chosen.files) {
    if (usual_reference(file) == chosen.reference) continue;
    throw InputError(
        "these studies keep their references in both {} and {}; name one folder with --reference",
        chosen.reference.string(), usual_reference(file).string());
  }
  return chosen;
}

}  // namespace shortpulse::harness
