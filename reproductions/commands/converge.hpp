#pragma once

#include "commands/run.hpp"

namespace shortpulse::harness {

/// The command `converge`. Without an exact solution, errors are taken from a run on twice the
/// finest mesh, two degrees higher.
void converge(const CaseSource& source, const std::string& cell_list, const RunOptions& options);

}  // namespace shortpulse::harness
