// The groups of benchmarks. The page of costs finds each benchmark by its name.
#pragma once

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "search.hpp"
#include "workloads.hpp"

namespace workloads {

/// Google Benchmark moved this class to another namespace in 1.9.5.
using Benchmark = std::remove_pointer_t<decltype(benchmark::RegisterBenchmark(
    "", std::function<void(benchmark::State&)>()))>;

Benchmark* add(const std::string& name, std::function<void(benchmark::State&)> body);
/// Times the fastest setting that reaches the accuracy. The search is made once, when it is needed.
Benchmark* add_fastest(const std::string& name,
                       const std::function<std::vector<Family>()>& families, double accuracy);

void add_kernel_benchmarks();
void add_run_benchmarks();
void add_accuracy_benchmarks();
void add_precision_benchmarks();
void add_command_benchmarks();
void add_odeint_benchmarks();

}  // namespace workloads
