// The page of costs finds each benchmark by its name.
#pragma once

#include <benchmark/benchmark.h>

#include "workloads.hpp"

namespace workloads {

/// Google Benchmark moved this class to another namespace in 1.9.5.
using Benchmark = std::remove_pointer_t<decltype(benchmark::RegisterBenchmark(
    "", std::function<void(benchmark::State&)>()))>;

Benchmark* add(const std::string& name, std::function<void(benchmark::State&)> body);

void add_scheme_benchmarks();
void add_precision_benchmarks();
/// The baselines, collocation and the commands, which a user's project lacks.
void add_our_benchmarks();

}  // namespace workloads
