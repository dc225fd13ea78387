// The rows of solution.csv and probes.csv, streamed so that no profile is held as text.
#pragma once

#include <shortpulse/snapshot.hpp>

#include "cases/case.hpp"
#include "io/files.hpp"

namespace shortpulse::harness {

std::string solution_header(const Case& solved);
void append_solution(GrowingFile& file, const Snapshot& now, std::size_t points_per_cell);

std::string probes_header(const Case& solved);
/// Returns how many probes lay outside the profile, and so have no row.
std::size_t append_probes(GrowingFile& file, const Snapshot& now,
                          const std::vector<double>& probes);

}  // namespace shortpulse::harness
