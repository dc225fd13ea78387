// Runs that write nothing, and the orders read from them.
#pragma once

#include "common/cases/case.hpp"

namespace shortpulse::harness {

/// Errors below this are round-off's, and say nothing about an order.
inline constexpr double round_off = 1e-13;

/// A method that has lost an order falls short by 1; one that nears its order, by less than this.
inline constexpr double order_shortfall = 0.35;

/// They let Ctrl-C stop a solve, and hand each snapshot to `take`, if it is given.
SolveObservers heeding_signals(std::function<void(std::size_t, const Snapshot&)> take = {});
/// Runs a case through its output times to its end.
Simulation run_to_end(const Case& to_solve);

/// The same document on another number of equal cells.
Value with_cells(Value document, std::size_t cells);

/// The order shown by two errors, the second at `refinement` times the resolution. There is none on
/// a plateau: at round-off, or where the error does not fall.
std::optional<double> observed_order(double coarse, double fine, double refinement);
std::string plateau_diagnosis(double fine);

}  // namespace shortpulse::harness
