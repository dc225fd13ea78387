// Whole RK4 runs on the loop soliton, set-up and exact boundary data included, and the cost of a
// step as the mesh outgrows the caches.
#include "baselines/baselines.hpp"
#include "suite.hpp"

namespace workloads {
namespace {

constexpr int run_cells = 1000;

Method paper_method(const std::string& scheme, const std::string& target) {
  return {.scheme = scheme, .integrator = Integrator::rk4, .vector_target = target};
}

void add_scaling(int size, const std::string& target) {
  add(fmt::format("step/{}/{}", size, target), [=](benchmark::State& state) {
    Problem problem = loop_problem(size);
    // Steady forcing keeps the field alive, however many steps are timed.
    problem.right = [](double s) { return Point{.q = {0.1 * std::sin(s)}}; };
    Simulation simulation(problem, paper_method("h1", target));
    while (state.KeepRunning()) simulation.step_towards(1e6);
    state.counters["cells"] = 4 * size;
  });
}

}  // namespace

void add_run_benchmarks() {
  add("run/h1/plain-loops", [](benchmark::State& state) {
    while (state.KeepRunning()) baselines::scalar_loops(run_cells, 2)->run_to(loop_end);
  });
  for (const std::string& target : vector_targets()) {
    for (const char* scheme : {"h1", "h0", "integration", "sg-integration"}) {
      add(fmt::format("run/{}/{}", scheme, target), [=](benchmark::State& state) {
        const Problem problem = loop_problem(run_cells);
        while (state.KeepRunning())
          Simulation(problem, paper_method(scheme, target)).advance_to(loop_end);
      });
    }
    for (const int size : {1'000, 10'000, 100'000, 1'000'000}) add_scaling(size, target);
  }
}

}  // namespace workloads
