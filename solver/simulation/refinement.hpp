#pragma once

#include <shortpulse/accuracy.hpp>

namespace shortpulse::detail {

/// For one of the paper's schemes, doubles the cells until two runs agree.
Resolution refine(const std::function<Problem(std::size_t cells)>& problem, Method method,
                  const AccuracyRequest& request, const StepObserver& observer);

}  // namespace shortpulse::detail
