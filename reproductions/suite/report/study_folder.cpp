#include "suite/report/study_folder.hpp"

#include <fcntl.h>

#include "common/io/failure.hpp"
#include "common/io/files.hpp"

namespace shortpulse::harness {
namespace {

/// It holds the path from the folder to the study, so that a project can be moved as a whole.
constexpr const char* owner_name = ".shortpulse-reproduce.study";

bool is_free_for(const fs::path& study, const fs::path& folder, const std::string& owner) {
  std::error_code absent;
  return owner.empty() || !fs::exists(folder / owner, absent) ||
         fs::equivalent(folder / owner, study, absent);
}

bool is_open_to(const fs::path& study, const fs::path& folder) {
  std::error_code absent;
  return !fs::exists(folder / owner_name, absent) ||
         is_free_for(study, folder, read_bytes(folder / owner_name));
}

bool takes(const fs::path& study, const fs::path& folder) {
  make_folder(folder);
  File owner(folder / owner_name, O_RDWR | O_CREAT | O_APPEND);
  owner.lock();
  if (!is_free_for(study, folder, owner.content())) return false;
  owner.empty();
  owner.append(fs::relative(study, folder).string());
  return true;
}

}  // namespace

fs::path usual_folder(const std::vector<StudyFile>& files, bool take) {
  if (files.size() > 1 || files.front().origin != StudyFile::Origin::outside) return "out";
  const StudyFile& study = files.front();
  for (int number = 1;; ++number) {
    fs::path folder =
        fs::path("out") / (study.id() + (number == 1 ? "" : fmt::format("-{}", number)));
    if ((take ? takes : is_open_to)(study.path, folder)) return folder;
  }
}

}  // namespace shortpulse::harness
