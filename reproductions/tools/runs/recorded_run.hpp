// A checked solve on its way from a checkpoint, or the start, to its end and its files.
#pragma once

#include "common/io/folder.hpp"
#include "tools/runs/checkpoint.hpp"

namespace shortpulse::harness {

inline constexpr const char* checkpoint_name = "checkpoint.bin";
inline constexpr const char* summary_name = "summary.json";
inline constexpr const char* invariants_name = "invariants.csv";

struct RunOptions {
  fs::path out{};
  bool plots = true;
  bool force = false;
  bool resume = false;
  bool quiet = false;
};

/// Throws Failure, with all that it wrote kept, if the run breaks down or misses its accuracy; and
/// Interrupted, once it has left a checkpoint. If `scattering` is given, the end is checked by it.
void run_and_record(const UserCase& solved, const std::optional<Scattering>& scattering,
                    CheckedSolve solve, Checkpoint progress, OutputFolder& folder,
                    const RunOptions& options);

}  // namespace shortpulse::harness
