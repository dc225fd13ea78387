#include <fcntl.h>

#include "common/io/failure.hpp"
#include "suite/report/report.hpp"

namespace shortpulse::harness {

fs::path usual_folder(const std::vector<StudyFile>& files, bool take) {
  const StudyFile& study = files.front();
  if (files.size() > 1 || study.origin != StudyFile::Origin::outside) return "out";
  for (int number = 1;; ++number) {
    fs::path folder =
        fs::path("out") / (study.id() + (number == 1 ? "" : fmt::format("-{}", number)));
    // It holds the path from the folder to the study, so that a project can be moved as a whole.
    const fs::path mark = folder / ".shortpulse-reproduce.study";
    std::error_code absent;
    if (!take && !fs::exists(mark, absent)) return folder;
    make_folder(folder);
    File file(mark, O_RDWR | O_CREAT | O_APPEND);
    file.lock();
    const fs::path owner = folder / file.content();
    if (fs::is_regular_file(owner, absent) && !fs::equivalent(owner, study.path, absent)) continue;
    if (!take) return folder;
    file.empty();
    file.append(fs::relative(study.path, folder).string());
    return folder;
  }
}

}  // namespace shortpulse::harness
