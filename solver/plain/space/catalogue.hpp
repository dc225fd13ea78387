// The plain form of each scheme, by its name.
#pragma once

#include <shortpulse/plain.hpp>

namespace shortpulse::detail {

/// The scheme must have one.
const plain::Form& plain_form(const std::string& name);

}  // namespace shortpulse::detail
