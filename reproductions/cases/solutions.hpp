// The exact solutions that the table [initial] can name.
#pragma once

#include <shortpulse/exact.hpp>

#include "cases/document.hpp"

namespace shortpulse::harness {

const Names& solution_names();

Solution read_solution(const Value& initial, const Equation& equation, const Constants& constants);

}  // namespace shortpulse::harness
