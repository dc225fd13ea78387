// The commands that take a case, each of which has a file of its own.
#pragma once

#include "common/io/failure.hpp"
#include "tools/runs/recorded_run.hpp"

namespace shortpulse::harness {

/// A checkpoint that is of no use. Each command has its own way to start afresh.
struct CannotResume : InputError {
  std::string cause;

  explicit CannotResume(std::string why)
      : InputError("{}; run again without --resume", why), cause(std::move(why)) {}
};

/// Throws InputError before any output is touched, and then as run_and_record() does.
void run_case(UserCase asked, const RunOptions& options);

/// Whether `folder` holds a run that reached its end, by the scheme as it now is.
bool has_finished(const UserCase& asked, const fs::path& folder);

/// The command `converge`. Without an exact solution, errors are taken from a run on twice the
/// finest mesh, two degrees higher.
void converge(const CaseSource& source, const Names& cell_list, const RunOptions& options);

/// The command `sweep`: one run for each combination of the KEY=A,B,C in `variations`. `shard` is
/// "I/N", for every Nth run from the Ith, or empty, for all that remain and then the table.
void sweep(const CaseSource& source, const Names& variations, const std::string& shard,
           const RunOptions& options);

/// The command `solitons`. Throws Failure, with all written, if a soliton may be missing.
void list_solitons(const CaseSource& source, const RunOptions& options);

struct CompareOptions {
  Names files, sizes;
  std::optional<std::string> order, within;
  std::string at = "x";
  bool averages = false;
};

/// The command `compare`. Throws Failure, with all written, if a demand is not met.
void compare_files(const CaseSource& source, const CompareOptions& given,
                   const RunOptions& options);

}  // namespace shortpulse::harness
