#pragma once

#include "cases/case.hpp"

namespace shortpulse::harness {

/// Reads the user's own pulse, and chooses those ends of the domain that the case leaves open.
/// Refuses a pulse whose scale makes no sense, and notes what is doubtful about the others.
void use_pulse(Case& read, const Constants& constants, const std::filesystem::path& folder);

}  // namespace shortpulse::harness
