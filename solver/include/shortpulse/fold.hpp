#pragma once

#include <optional>
#include <shortpulse/simulation.hpp>

namespace shortpulse {

/// The first time in [0, end] at which rho reaches 0, so that the profile turns vertical.
///
/// It is found by root finding on a run of its own, with the method's degree and the integration
/// scheme of its route. A problem for the direct route is solved as a periodic CD problem, so the
/// result says how long `e0` may be trusted. Collocation needs no other scheme, since it watches
/// for the fold itself. Throws as Simulation does.
std::optional<double> first_fold(const Problem& problem, const Method& method, double end,
                                 const StepObserver& observer = {});

}  // namespace shortpulse
