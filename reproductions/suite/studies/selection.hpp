// The studies that the command line names, and the folder of their references.
#pragma once

#include "suite/studies/study.hpp"

namespace shortpulse::harness {

/// Those that come with the program, in the order of the report.
std::vector<StudyFile> own_studies();
/// The references that come with it.
fs::path own_reference();

struct Selection {
  std::vector<StudyFile> files{};
  fs::path reference{};
  bool is_whole = false;  ///< whether it stands for all of the paper, or for more
};

/// Each name is a study's ID or its file, "paper" for all tables and figures, or "all", which is
/// what no name means. `reference` may be empty, for the usual folder. Throws InputError.
Selection select_studies(const Names& names, const fs::path& reference);

/// The files of a folder that have this extension, bar those that editors and systems hide there.
std::vector<fs::path> visible_files(const fs::path& folder, std::string_view extension);

}  // namespace shortpulse::harness
