// Tells whether a user's scheme is still the one that computed the results in a folder. Its code
// cannot be read, and its binary changes with every compiler, so it is known by what it computes.
#pragma once

#include <cstdint>

#include "common/cases/case.hpp"
#include "common/io/folder.hpp"

namespace shortpulse::harness {

enum class SchemeState : std::uint8_t { same, changed, unrecorded };

/// Our own schemes are always the same.
SchemeState scheme_state(const Case& solved, const fs::path& folder);
void record_scheme(const Case& solved, const SolveState& plan, OutputFolder& folder);

}  // namespace shortpulse::harness
