#pragma once

#include <shortpulse/accuracy.hpp>

namespace shortpulse::detail {

/// Takes both runs through the request's times, and compares them at each.
double largest_distance(Simulation& coarse, Simulation& fine, const AccuracyRequest& request,
                        const StepObserver& observer);

/// For one of the paper's schemes, doubles the cells until two runs agree.
Resolution refine(const std::function<Problem(std::size_t cells)>& problem, Method method,
                  const AccuracyRequest& request, const StepObserver& observer);

}  // namespace shortpulse::detail
