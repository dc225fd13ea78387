#include "common/io/cores.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <shortpulse/threads.hpp>
#include <string>

namespace shortpulse::harness {
namespace {

/// In cores. A group with no limit has "max" in version 2 of cgroups, and -1 in version 1.
double quota_of(const std::filesystem::path& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
}

/// The least quota of the process's groups, and of all that hold them.
double least_quota(const std::filesystem::path& root) {
  double least = HUGE_VAL;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {  // as in "4:cpu,cpuacct:/job" or "0::/job"
    const std::size_t first = line.find(':') + 1;
    const std::size_t second = line.find(':', first);
    if (second == std::string::npos) continue;
    std::filesystem::path group = root / "sys/fs/cgroup" / line.substr(first, second - first);
    least = std::min(least, quota_of(group));
    for (const auto& part : std::filesystem::path(line.substr(second + 1)).relative_path()) {
      least = std::min(least, quota_of(group /= part));
    }
  }
  return least;
}

}  // namespace

int usable_cores(const std::filesystem::path& root) {
  return static_cast<int>(std::min<double>(allowed_cores(), std::ceil(least_quota(root))));
}

}  // namespace shortpulse::harness
