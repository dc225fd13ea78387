// The table [initial]: an exact solution, or the user's own pulse.
#pragma once

#include <shortpulse/exact.hpp>
#include <shortpulse/exceptions.hpp>
#include <shortpulse/pulse.hpp>

#include "cases/document.hpp"
#include "cases/samples.hpp"

namespace shortpulse::harness {

const Names& solution_names();

Solution read_solution(const Value& initial, const Equation& equation, const Constants& constants);

/// The pulse of the formulas `u` and `v`, on [left, right].
Pulse read_formulas(const Value& initial, const Equation& equation, const Constants& constants,
                    double left, double right);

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
