#pragma once

#include <shortpulse/snapshot.hpp>

namespace shortpulse::detail {

inline constexpr double close_to_fold = 0.01;

/// The least rho, in a form that changes sign at a fold even where rho only touches 0.
double least_clearance(const Snapshot& now);

}  // namespace shortpulse::detail
