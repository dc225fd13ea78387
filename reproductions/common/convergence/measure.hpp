// Runs that write nothing.
#pragma once

#include "common/cases/case.hpp"

namespace shortpulse::harness {

/// They let Ctrl-C stop a solve, and hand each snapshot to `take`, if it is given.
SolveObservers heeding_signals(std::function<void(std::size_t, const Snapshot&)> take = {});
/// A checked solve of a case, through its output times to its end.
Simulation run_to_end(const Case& to_solve);

/// A run at t = 0, with no checks around it. If the case gives an accuracy, a checked solve chooses
/// its method first.
Simulation start_run(const Case& solved);
/// Ctrl-C stops it.
void advance(Simulation& run, double time);
/// Through the case's output times.
Snapshot end_of(Simulation& run, const Case& solved);

/// The same document on another number of equal cells.
Value with_cells(Value document, std::size_t cells);

}  // namespace shortpulse::harness
