// What the user should know about a run, beyond its error.
#pragma once

#include "tools/runs/summary.hpp"

namespace shortpulse::harness {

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
