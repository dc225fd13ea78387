// One attempt at a case, on its way from a checkpoint, or the start, to its end and its files.
#pragma once

#include "commands/run.hpp"
#include "io/folder.hpp"
#include "runs/checkpoint.hpp"

namespace shortpulse::harness {

inline constexpr const char* checkpoint_name = "checkpoint.bin";
inline constexpr const char* summary_name = "summary.json";
inline constexpr const char* invariants_name = "invariants.csv";

/// Returns the progress with which to start again, if the run proves too loose. Throws as
/// run_case() does. If `scattering` is given, the end is checked against it.
std::optional<Checkpoint> attempt(const Case& solved, const std::optional<Scattering>& scattering,
                                  Checkpoint progress, OutputFolder& folder,
                                  const RunOptions& options);

}  // namespace shortpulse::harness
