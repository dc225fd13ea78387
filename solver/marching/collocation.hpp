#pragma once

#include <memory>

#include "methods/evolution.hpp"

namespace shortpulse::detail {

/// `method` must have been checked.
std::unique_ptr<Evolution> make_collocation(const Problem& problem, const Method& method);

}  // namespace shortpulse::detail
