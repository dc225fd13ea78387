#pragma once

#include "workloads.hpp"

namespace workloads {

std::size_t allocations_so_far();
/// Callgrind has no AVX-512, so the counts are those of AVX2 wherever there is one.
std::string fixed_target();
void print_count(const std::string& name, std::size_t count);

// A user's project lacks these.
void run_collocation();
std::size_t allocations_in_collocation();
void print_collocation_counts();

}  // namespace workloads
