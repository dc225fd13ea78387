// One right-hand side on 320 cells: collocation, the baselines, and the core's peak.
#include "baselines/baselines.hpp"
#include "baselines/peak.hpp"
#include "pulse/collocation/kernels/tile.hpp"
#include "suite.hpp"

namespace workloads {
namespace {

constexpr int usual_cells = 320;

/// An iteration evaluates the right-hand side once at each stage. The time includes all
/// bookkeeping.
void add_collocation(int degree, bool complex, const std::string& target) {
  add(fmt::format("rhs/collocation/P{}/{}/{}", degree, complex ? "complex" : "real", target),
      [=](benchmark::State& state) {
        const Method method{
            .scheme = "collocation", .degree = degree, .vector_target = target, .fixed_mesh = true};
        Simulation simulation(problem_for(method, complex, usual_cells), method);
        simulation.advance_to(1);
        const SavedState start = simulation.save();
        while (state.KeepRunning()) {
          simulation.restore(start);
          simulation.step_towards(2);
        }
        state.counters["cells"] = static_cast<double>(
            detail::stages * (simulation.statistics().sweeps - start.statistics.sweeps));
      });
}

void add_baseline(const char* name, int degree, const auto& make) {
  add(fmt::format("rhs/h1/P{}/real/{}", degree, name), [=](benchmark::State& state) {
    const auto run = make();
    std::vector<double> rate(run->state().size());
    while (state.KeepRunning()) {
      run->rate(1e-4, run->state().data(), rate.data());
      benchmark::DoNotOptimize(rate.data());
    }
    state.counters["cells"] = usual_cells;
  });
}

void add_peak(const std::string& target) {
  add("peak/" + target, [lanes = target == "avx512" ? 8 : 4](benchmark::State& state) {
    constexpr int rounds = 10'000;
    while (state.KeepRunning()) {
      benchmark::DoNotOptimize(baselines::multiply_adds(lanes, rounds, 0.5));
    }
    state.counters["multiplications"] = rounds * baselines::chains * lanes;
  });
}

}  // namespace

void add_kernel_benchmarks() {
  for (const int degree : {1, 2, 3, 8}) {
    add_baseline("plain-loops", degree,
                 [=] { return baselines::scalar_loops(usual_cells, degree); });
    if (degree % 2 == 0) {
      add_baseline("sparse-lu", degree,
                   [=] { return baselines::sparse_lu(usual_cells, degree, false); });
    }
    for (const std::string& target : vector_targets()) {
      for (const bool complex : {false, true}) add_collocation(degree, complex, target);
    }
  }
  for (const std::string& target : vector_targets()) {
    if (target != "portable") add_peak(target);
  }
}

}  // namespace workloads
