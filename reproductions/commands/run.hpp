// The command `run`: one simulation, with its files.
#pragma once

#include "runs/recorded_run.hpp"

namespace shortpulse::harness {

/// Throws InputError before any output is touched, and then as run_and_record() does.
void run_case(Case asked, const RunOptions& options);

/// Whether `folder` holds a run that reached its end.
bool has_finished(const fs::path& folder);

}  // namespace shortpulse::harness
