#pragma once

#include <shortpulse/solve.hpp>

namespace shortpulse::detail {

/// With its scheme named, and the domain of its edges. Throws InvalidArgument if it is malformed.
SolveRequest completed(SolveRequest request);

/// Tells the observer of progress, if there is one, how far a stage has come towards `end`.
StepObserver reporting(const SolveObservers& observers, std::string_view stage, double end,
                       bool can_save);

}  // namespace shortpulse::detail
