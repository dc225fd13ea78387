#pragma once

#include <memory>

#include "core/evolution.hpp"

namespace shortpulse::detail {

/// The method of lines: one of the paper's schemes under a Runge-Kutta method. `method` must have
/// been checked.
std::unique_ptr<Evolution> make_lines(const Problem& problem, const Method& method);

}  // namespace shortpulse::detail
