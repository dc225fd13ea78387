// The commands that take studies.
#pragma once

#include "common/io/files.hpp"
#include "common/io/text.hpp"

namespace shortpulse::harness {

struct ReproduceOptions {
  fs::path out{};
  bool plots = true;
  bool force = false;
};

/// Runs and judges the studies, or all of them. Throws Failure, once all is written, if one fails.
void reproduce(const Names& ids, const fs::path& reference, const ReproduceOptions& options);

/// Rewrites stored references: all of those named, or none if one of them fails theory.
void accept(const Names& ids, const std::string& reason, const fs::path& reference);

void list_everything();

}  // namespace shortpulse::harness
