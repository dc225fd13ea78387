#pragma once

#include <memory>

#include "core/evolution.hpp"

namespace shortpulse::detail {

/// `method` must have been checked.
std::unique_ptr<Evolution> make_collocation(const Problem& problem, const Method& method);

}  // namespace shortpulse::detail
