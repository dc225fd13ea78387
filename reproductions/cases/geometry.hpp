#pragma once

#include "cases/case.hpp"

namespace shortpulse::harness {

/// Joins [initial] and [mesh] into the case's problem, its exact solution and its doubts.
void read_geometry(Case& read, const Constants& constants, const std::filesystem::path& folder);

}  // namespace shortpulse::harness
