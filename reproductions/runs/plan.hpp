#pragma once

#include "runs/checkpoint.hpp"

namespace shortpulse::harness {

/// Finds when the wave breaks, if the scheme is e0, and the resolution for any accuracy.
Plan make_plan(const Case& asked, bool quiet);

}  // namespace shortpulse::harness
