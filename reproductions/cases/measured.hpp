#pragma once

#include "cases/case.hpp"

namespace shortpulse::harness {

/// The pulse of `initial.file` or of [laser], scaled, cleaned and modulated as the case says. Each
/// thing that is done to the samples goes into the case's notes, and their uncertainty into its
/// flaws.
Pulse read_samples(Case& read, const Constants& constants, const std::filesystem::path& folder);

}  // namespace shortpulse::harness
