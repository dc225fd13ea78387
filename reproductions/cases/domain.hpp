#pragma once

#include "cases/case.hpp"

namespace shortpulse::harness {

/// An end that the case leaves to the program is NaN.
struct Domain {
  Interval ends{NAN, NAN};
  std::optional<Mesh> edges{};
};

/// Reads mesh.domain or mesh.edges.
Domain read_domain(Case& read, const Constants& constants);

/// Reads the exact solution that [initial] names, and the domain or periods on which it is solved.
void use_solution(Case& read, Constants constants);

}  // namespace shortpulse::harness
