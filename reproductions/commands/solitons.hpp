#pragma once

#include <shortpulse/scattering.hpp>

#include "commands/run.hpp"

namespace shortpulse::harness {

/// The scattering data of a case at t = 0. Throws InputError for a case that has none.
Scattering scattering_of(const Case& asked);

/// The command `solitons`. Throws Failure, with all written, if a soliton may be missing.
void list_solitons(const CaseSource& source, const RunOptions& options);

}  // namespace shortpulse::harness
