#include "suite.hpp"

workloads::Benchmark* workloads::add(const std::string& name,
                                     std::function<void(benchmark::State&)> body) {
  return benchmark::RegisterBenchmark(name.c_str(), std::move(body))->Unit(benchmark::kMicrosecond);
}

workloads::Benchmark* workloads::add_fastest(const std::string& name,
                                             const std::function<std::vector<Family>()>& families,
                                             double accuracy) {
  const auto found = std::make_shared<std::optional<Setting>>();
  return add(name, [=](benchmark::State& state) {
    if (!found->has_value()) *found = fastest(families(), accuracy);
    const std::optional<Setting>& best = *found;
    if (!best) {
      state.SkipWithError("no setting reaches this accuracy");
      return;
    }
    while (state.KeepRunning()) best->run();
    state.counters["error"] = best->error;
    state.SetLabel(best->label);
  });
}

int main(int count, char** words) {
  benchmark::Initialize(&count, words);
  if (benchmark::ReportUnrecognizedArguments(count, words)) return 2;
  workloads::add_kernel_benchmarks();
  workloads::add_run_benchmarks();
  workloads::add_accuracy_benchmarks();
  workloads::add_precision_benchmarks();
  workloads::add_command_benchmarks();
  workloads::add_odeint_benchmarks();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
