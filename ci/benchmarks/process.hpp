// Runs a command as a user does, and measures what it takes.
#pragma once

#include <string>
#include <vector>

namespace workloads {

struct Command {
  std::vector<std::string> words;  // the first is the program's path
  std::string variable;            // NAME=VALUE, which is all of its environment

  /// Whether it exits with 0.
  [[nodiscard]] bool succeeds() const;
  /// Its peak resident memory, from one more run. It throws if that fails.
  [[nodiscard]] double peak_megabytes() const;
};

}  // namespace workloads
