#pragma once

#include "pulse/solve/request.hpp"

namespace shortpulse::detail {

/// The resolution with which a solve starts. For one of the paper's schemes and an accuracy, the
/// cells are doubled until two runs agree, or that stops helping.
SolveState plan_for(const Posed& posed, const SolveObservers& observers);

}  // namespace shortpulse::detail
