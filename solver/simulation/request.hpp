#pragma once

#include <shortpulse/solve.hpp>

namespace shortpulse::detail {

/// With its scheme named, and the domain of its edges. Throws InvalidArgument if it is malformed.
SolveRequest completed(SolveRequest request);

}  // namespace shortpulse::detail
