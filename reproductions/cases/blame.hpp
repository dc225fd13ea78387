#pragma once

#include <shortpulse/exceptions.hpp>

#include "cases/document.hpp"

namespace shortpulse::harness {

/// Runs `action`, and reports what the library refuses as a fault of `value`.
template <class Action>
auto blaming(const Value& value, const Action& action) {
  try {
    return action();
  } catch (const InvalidArgument& error) {
    value.refuse(error.what());
  }
}

}  // namespace shortpulse::harness
