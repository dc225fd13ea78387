// The usual slips: a sign, an origin, or a step too many.
#pragma once

#include "tools/verification/truth.hpp"

namespace shortpulse::harness {

/// Each change that would make the profile fit far better, as in "with u reversed".
Names likely_slips(const Truth& truth, const Slice& profile);

}  // namespace shortpulse::harness
