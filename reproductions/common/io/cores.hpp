#pragma once

#include <filesystem>

namespace shortpulse::harness {

/// The cores that this process may use: those of its affinity mask, and no more than its
/// container's CPU quota, rounded up. The kernel's files are looked for below `root`.
int usable_cores(const std::filesystem::path& root = "/");

}  // namespace shortpulse::harness
