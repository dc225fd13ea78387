// The groups of benchmarks. The page of costs finds each benchmark by its name.
#pragma once

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "workloads.hpp"

namespace workloads {

void add(const std::string& name, std::function<void(benchmark::State&)> body);

void add_kernel_benchmarks();
void add_run_benchmarks();
void add_accuracy_benchmarks();
void add_odeint_benchmarks();

}  // namespace workloads
