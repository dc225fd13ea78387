#pragma once

#include "dg/core/evolution.hpp"
#include "pulse/core/fold_watch.hpp"

namespace shortpulse::detail {

/// `method` must have been checked.
std::unique_ptr<Evolution> make_collocation(const Problem& problem, const Method& method);

/// What it has seen of folds so far. Throws InvalidArgument unless it is collocation.
FoldRecord folds_of(const Evolution& evolution);

}  // namespace shortpulse::detail
