// The groups of benchmarks that only our own project has.
#pragma once

#include <fmt/format.h>

#include "long_runs.hpp"
#include "schemes/timed.hpp"
#include "search.hpp"

namespace workloads {

inline constexpr double loop_end = 10;  ///< the time to which short runs go

/// Times the fastest setting that reaches the accuracy. The search is made once, when it is needed.
Benchmark* add_fastest(const std::string& name,
                       const std::function<std::vector<Family>()>& families, double accuracy);

void add_kernel_benchmarks();
void add_run_benchmarks();
void add_accuracy_benchmarks();
void add_command_benchmarks();
void add_odeint_benchmarks();

}  // namespace workloads
