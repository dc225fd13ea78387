#pragma once

#include <shortpulse/fold.hpp>

#include "pulse/core/fold_watch.hpp"

namespace shortpulse::detail {

/// What first_fold does for the paper's schemes, with all that it saw.
FoldRecord scout_for_folds(const Problem& problem, const Method& method, double end,
                           const StepObserver& observer);

}  // namespace shortpulse::detail
