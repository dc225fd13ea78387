// The keys that say what is solved, and how. They are read in this order.
#pragma once

#include "cases/case.hpp"

namespace shortpulse::harness {

/// The equation and the scheme. `folder` is that of the case file.
void read_scheme(Case& read, const std::filesystem::path& folder);
/// An accuracy, or else the cells, the degree and the integrator.
void read_resolution(Case& read, const Constants& constants);
void read_scheme_options(Case& read, const Constants& constants);

}  // namespace shortpulse::harness
