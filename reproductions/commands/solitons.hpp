#pragma once

#include "commands/run.hpp"

namespace shortpulse::harness {

/// The command `solitons`. Throws Failure, with all written, if a soliton may be missing.
void list_solitons(const CaseSource& source, const RunOptions& options);

}  // namespace shortpulse::harness
