// The commands that take studies. An empty `reference` stands for the usual folder.
#pragma once

#include "suite/report/report.hpp"

namespace shortpulse::harness {

/// Runs and judges the studies, or all of them. Throws Failure, once all is written, if one fails.
void reproduce(const Names& names, const fs::path& reference, const ReproduceOptions& options);

/// Rewrites stored references: all of those named, or none if one of them would still fail.
void accept(const Names& names, const std::string& reason, const fs::path& reference);

void list_everything();

}  // namespace shortpulse::harness
