// What the user should know about a run, beyond its error.
#pragma once

#include "tools/runs/summary.hpp"

namespace shortpulse::harness {

/// The integral of |r| |q|^2, against which H0's outflow is measured: H0's own density can have
/// either sign, and its integral may be zero.
double bulk_of(const Snapshot& start);

/// How much of a user's pulse has left an open domain; nothing for any other problem.
std::optional<double> fraction_left(const UserCase& solved,
                                    const std::map<std::string, Invariant>& invariants,
                                    double bulk);

/// A warning, if the cells that the user chose do not hold the pulse.
std::optional<std::string> lost_between_cells(const UserCase& solved, const Snapshot& start);

/// The branches that a probe at `x` reads.
std::vector<Point> probed(const UserCase& solved, const Snapshot& now, double x);
bool has_probe_outside(const UserCase& solved, const Snapshot& now);

SolitonCheck check_solitons(const Scattering& at_start, const Snapshot& end,
                            std::optional<double> fraction_left);

/// For a run that has reached its end.
Names warnings_about(const UserCase& solved, const Summary& summary);

/// What would make a long run of this case shorter.
std::string advice_on_cost(const UserCase& solved);

}  // namespace shortpulse::harness
