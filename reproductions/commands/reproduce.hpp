// The commands that run studies.
#pragma once

#include "commands/run.hpp"

namespace shortpulse::harness {

/// Runs and judges the studies, or all of them. Throws Failure, once all is written, if one fails.
void reproduce(const Names& ids, const fs::path& reference, const RunOptions& options);

/// Rewrites stored references: all of those named, or none if one of them fails theory.
void accept(const Names& ids, const std::string& reason, const fs::path& reference);

void list_everything();

}  // namespace shortpulse::harness
