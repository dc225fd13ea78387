// What the tests of the whole solver share.
#pragma once

#include <cmath>
#include <shortpulse/shortpulse.hpp>

#include "cases.hpp"

namespace shortpulse::test {

/// height (1 - 2 x^2) exp(-x^2), in the first component.
inline Components hat_at(double height, double x) {
  return {height * (1 - 2 * x * x) * std::exp(-x * x)};
}

inline Pulse hat(double height, Interval on = {-7, 7}, const char* name = "sp") {
  return {equation(name), [=](double x) { return hat_at(height, x); }, on.left, on.right};
}

inline Snapshot solved(const Problem& problem, const Method& method, double end) {
  return end_of(Simulation(problem, method), end);
}

}  // namespace shortpulse::test
