// What this copy of the program is, and where its data are.
#pragma once

#include <filesystem>
#include <string>

namespace shortpulse::harness {

struct Build {
  std::string version, commit, compiler, type, vector_target;
};

/// The vector target is the best one, or the one that SHORTPULSE_VECTOR_TARGET names.
const Build& build();
std::string describe(const Build& build);
/// Of the user's repository that holds `folder`; nothing if there is none.
std::string commit_in(const std::filesystem::path& folder);

/// The studies, references and report parts. It is found from the program's own place, so an
/// installation can be moved; in a build folder it holds links to the source.
std::filesystem::path data_folder();
/// For a user's program, which is not beside it. Call it before any other thread starts.
void set_data_folder(std::filesystem::path folder);
std::filesystem::path program_file();

}  // namespace shortpulse::harness
