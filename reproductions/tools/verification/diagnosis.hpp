// The usual mistakes: a sign, an origin, a step too many, too few digits, and their like.
#pragma once

#include "tools/verification/verification.hpp"

namespace shortpulse::harness {

/// Only what explains nearly all of the row's distance, since a wrong hint is worse than none.
Names hints_for(const Verification& verified, const Measured& row);

}  // namespace shortpulse::harness
