#pragma once

#include <shortpulse/solve.hpp>

namespace shortpulse::detail {

/// With its scheme named, and the domain of its edges. Throws InvalidArgument if it is malformed.
SolveRequest completed(SolveRequest request, const Equation& equation);

/// Tells the observer of progress, if there is one, how far a stage has come towards `end`.
StepObserver reporting(const SolveObservers& observers, std::string_view stage, double end,
                       bool can_save);

/// Throws TooLarge if the method has a fixed step, and would need too many to reach the end.
void require_few_steps(double end, const Method& method);

}  // namespace shortpulse::detail
