#include "process.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <stdexcept>

namespace workloads {

bool Command::succeeds() const {
  Command copy = *this;
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(copy.words, arguments.begin(),
                         [](std::string& word) { return word.data(); });
  const std::array<char*, 2> environment{copy.variable.data(), nullptr};
  posix_spawn_file_actions_t quiet;
  posix_spawn_file_actions_init(&quiet);
  posix_spawn_file_actions_adddup2(&quiet, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  int status =
      posix_spawnp(&child, arguments[0], &quiet, nullptr, arguments.data(), environment.data());
  if (status == 0) waitpid(child, &status, 0);
  posix_spawn_file_actions_destroy(&quiet);
  return status == 0;
}

// Linux starts a child's peak at its parent's, which is large here. GNU time is a small parent.
double Command::peak_megabytes() const {
  const std::filesystem::path file =
      std::filesystem::temp_directory_path() / fmt::format("shortpulse-memory-{}", getpid());
  Command measured = *this;
  measured.words.insert(measured.words.begin(), {"time", "-f", "%M", "-o", file});
  double kibibytes = 0;
  if (measured.succeeds()) std::ifstream(file) >> kibibytes;
  std::filesystem::remove(file);
  if (kibibytes <= 0) throw std::runtime_error("the command failed under GNU time");
  return kibibytes * 1024 / 1e6;
}

}  // namespace workloads
