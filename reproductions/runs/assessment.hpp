// How far a run can be trusted.
#pragma once

#include "runs/checkpoint.hpp"
#include "runs/summary.hpp"

namespace shortpulse::harness {

/// The integral of |r| |q|^2, against which H0's outflow is measured: H0's own density can have
/// either sign, and its integral may be zero.
double bulk_of(const Snapshot& start);

/// How much of a user's pulse has left an open domain; nothing for any other problem.
std::optional<double> fraction_left(const Case& solved,
                                    const std::map<std::string, Invariant>& invariants,
                                    double bulk);

/// A warning, if the cells that the user chose do not hold the pulse.
std::optional<std::string> lost_between_cells(const Case& solved, const Snapshot& start);

SolitonCheck check_solitons(const Scattering& at_start, const Snapshot& end,
                            std::optional<double> fraction_left);

/// Sets the error estimate and the status of a run that has reached its end, and adds its warnings.
void assess(const Case& solved, const Checkpoint& progress, Summary& summary);

}  // namespace shortpulse::harness
