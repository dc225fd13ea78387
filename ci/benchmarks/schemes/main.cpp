#include "timed.hpp"

workloads::Benchmark* workloads::add(const std::string& name,
                                     std::function<void(benchmark::State&)> body) {
  return benchmark::RegisterBenchmark(name.c_str(), std::move(body))->Unit(benchmark::kMicrosecond);
}

int main(int count, char** words) {
  benchmark::Initialize(&count, words);
  if (benchmark::ReportUnrecognizedArguments(count, words)) return 2;
  workloads::add_scheme_benchmarks();
  workloads::add_precision_benchmarks();
  if constexpr (!workloads::is_users_project) workloads::add_our_benchmarks();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
