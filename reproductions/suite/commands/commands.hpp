// The commands that take studies. An empty `reference` stands for the usual folder.
#pragma once

#include "suite/report/report.hpp"

namespace shortpulse::harness {

/// Runs and judges the studies, or all of them. Throws Failure, once all is written, if one fails.
void reproduce(const Names& names, const fs::path& reference, ReproduceOptions options);

/// Rewrites the stored references that have moved: all of them, or none if a study would still
/// fail. `replace` lets a study take over the values of another file of its name.
void accept(const Names& names, const std::string& reason, const fs::path& reference, bool replace);

void list_everything();

}  // namespace shortpulse::harness
