// One right-hand side on 320 cells: each scheme, the baselines, and the core's peak.
#include "baselines/baselines.hpp"
#include "baselines/peak.hpp"
#include "pulse/collocation/kernels/tile.hpp"
#include "suite.hpp"

namespace workloads {
namespace {

constexpr int cells = 320;

/// The multiplications, fused or not, that the h1 kernel does for each cell.
int multiplications_in_h1(int k) {
  int count = (2 * k + 2) + 2 * (k + 1) * (k + 1) + (k + 1);
  for (int i = 0; i <= k; ++i) {
    // Column 0 of the product matrix is q itself, and the diagonal starts from its mean.
    for (int j = 1; j <= i; ++j) count += (j < i ? 1 : 0) + std::min(j, (k - i + j) / 2);
  }
  return count;
}

void add_scheme(const std::string& name, int degree, bool complex, const std::string& target) {
  add(fmt::format("rhs/{}/P{}/{}/{}", name, degree, complex ? "complex" : "real", target),
      [=](benchmark::State& state) {
        const Method method = method_of(name, degree, target);
        RightHandSide rate(problem_for(method, complex, cells), method);
        while (state.KeepRunning()) benchmark::DoNotOptimize(rate());
        state.counters["cells"] = cells;
        // A flux that is found by iteration, or a plain form, is not held to the cost of h1.
        if (scheme(method.scheme).is_smooth && scheme(method.scheme).has_kernels)
          state.counters["like_h1"] = 1;
        if (name != "h1" || complex || target == "portable") return;
        state.counters["multiplications"] = cells * multiplications_in_h1(degree);
      });
}

/// An iteration evaluates the right-hand side once at each stage. The time includes all
/// bookkeeping.
void add_collocation(int degree, bool complex, const std::string& target) {
  add(fmt::format("rhs/collocation/P{}/{}/{}", degree, complex ? "complex" : "real", target),
      [=](benchmark::State& state) {
        const Method method{
            .scheme = "collocation", .degree = degree, .vector_target = target, .fixed_mesh = true};
        Simulation simulation(problem_for(method, complex, cells), method);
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

/// A step of RK4 that is so short that the state stays as it is, however many are timed.
void add_step(const std::string& name, int degree, std::size_t count, const std::string& target) {
  add(fmt::format("form/{}/P{}/{}/{}", name, degree, count, target), [=](benchmark::State& state) {
    Method method = method_of(name, degree, target);
    method.integrator = Integrator::rk4;
    method.step = 1e-8;
    Problem problem = problem_for(method, false, count);
    problem.left = nullptr;
    if (!problem.periodic) problem.right = [data = problem.right(0)](double /*s*/) { return data; };
    Simulation simulation(problem, method);
    while (state.KeepRunning()) simulation.step_towards(1);
    state.counters["cells"] = static_cast<double>(count);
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
    state.counters["cells"] = cells;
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
    add_baseline("plain-loops", degree, [=] { return baselines::scalar_loops(cells, degree); });
    if (degree % 2 == 0) {
      add_baseline("sparse-lu", degree, [=] { return baselines::sparse_lu(cells, degree, false); });
    }
    for (const std::string& target : vector_targets()) {
      for (const bool complex : {false, true}) add_collocation(degree, complex, target);
      for (const auto& [name, method] : variants()) {
        add_scheme(name, degree, false, target);
        if (scheme(method.scheme).route != Route::direct) add_scheme(name, degree, true, target);
      }
    }
  }
  for (const std::string& target : vector_targets()) {
    if (target != "portable") add_peak(target);
  }
  for (const std::string& name : variants_in_both_forms()) {
    if (!scheme(method_of(name, 0, "").scheme).has_plain_form) continue;
    for (const auto& [degree, count] : {std::pair{2, 40}, {2, cells}, {2, 20'000}, {8, cells}})
      add_step(name, degree, count, vector_targets().front());
  }
}

}  // namespace workloads
