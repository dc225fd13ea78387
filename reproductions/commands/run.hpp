// The command `run`: one simulation, with its files.
#pragma once

#include "io/files.hpp"
#include "runs/summary.hpp"

namespace shortpulse::harness {

struct RunOptions {
  fs::path out{};
  bool plots = true;
  bool force = false;
  bool resume = false;
  bool quiet = false;
};

/// Throws InputError before any output is touched. Throws Failure, with all that it wrote kept, if
/// the run breaks down or misses its accuracy; and Interrupted, once it has left a checkpoint.
void run_case(Case asked, const RunOptions& options);

/// Whether `folder` holds a run that reached its end.
bool has_finished(const fs::path& folder);

}  // namespace shortpulse::harness
