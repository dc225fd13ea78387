// Runs that write nothing.
#pragma once

#include "common/cases/case.hpp"

namespace shortpulse::harness {

/// They let Ctrl-C stop a solve, and hand each snapshot to `take`, if it is given.
SolveObservers heeding_signals(std::function<void(std::size_t, const Snapshot&)> take = {});
/// Runs a case through its output times to its end.
Simulation run_to_end(const Case& to_solve);

/// The same document on another number of equal cells.
Value with_cells(Value document, std::size_t cells);

}  // namespace shortpulse::harness
