// These tests link only the paper's library.
#pragma once

#include "cases.hpp"

namespace shortpulse::test {

inline Snapshot solved(const Problem& problem, const Method& method, double end) {
  return end_of(method_of_lines(problem, method), end);
}

}  // namespace shortpulse::test
