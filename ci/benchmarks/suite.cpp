#include "suite.hpp"

namespace workloads {

Benchmark* add_fastest(const std::string& name,
                       const std::function<std::vector<Family>()>& families, double accuracy) {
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

void add_our_benchmarks() {
  add_kernel_benchmarks();
  add_run_benchmarks();
  add_accuracy_benchmarks();
  add_command_benchmarks();
  add_odeint_benchmarks();
}

}  // namespace workloads
