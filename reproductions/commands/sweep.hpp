#pragma once

#include "commands/run.hpp"

namespace shortpulse::harness {

/// The command `sweep`: one run for each combination of the KEY=A,B,C in `variations`. `shard` is
/// "I/N", for every Nth run from the Ith, or empty, for all that remain and then the table.
void sweep(const CaseSource& source, const Names& variations, const std::string& shard,
           const RunOptions& options);

}  // namespace shortpulse::harness
