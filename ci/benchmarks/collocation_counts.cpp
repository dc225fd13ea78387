// What the cost gate counts of collocation.
#include "long_runs.hpp"
#include "pulse/solve/error_budget.hpp"
#include "schemes/probe.hpp"

namespace workloads {
namespace {

void print_work(const std::string& name, const Statistics& done) {
  print_count("tiles/collocation/" + name, done.tiles);
  print_count("sweeps/collocation/" + name, done.sweeps);
}

/// A soliton keeps its number of cells as it travels, once the mesh has settled. One that is far
/// from folding needs no close look either.
std::size_t allocations_in_steps_of(const Solution& travelling) {
  Simulation simulation(
      open_problem(travelling, Mesh::uniform(-100, 20, 120)),
      {.scheme = "collocation", .tolerance = 1e-7, .vector_target = fixed_target()});
  simulation.advance_to(40);
  const std::size_t before = allocations_so_far();
  simulation.advance_to(60);
  return allocations_so_far() - before;
}

/// The tiles and sweeps of the checked solve's kept run, with those that a restart throws away.
void print_checked_counts(const OwnRun& work) {
  Statistics all;
  Statistics latest;
  const auto add_latest = [&] {
    all.tiles += latest.tiles;
    all.sweeps += latest.sweeps;
  };
  const auto shape = [&](double x) { return Components{work.shape(x)}; };
  (void)solve(Pulse(equation("sp"), shape, -work.half_width, work.half_width),
              {.times = {work.end}, .method = {.vector_target = fixed_target()}},
              {.step = [&](Simulation& run) { latest = run.statistics(); }, .restart = add_latest});
  add_latest();
  print_work(work.name, all);
}

}  // namespace

/// A pulse that folds, and one that is nearly linear, each from its formula to its last snapshot.
void run_collocation() {
  const Method method{.scheme = "collocation", .tolerance = 1e-8, .vector_target = fixed_target()};
  for (const char* name : {"breaking", "weak"}) {
    const LongRun& work = *std::ranges::find(long_runs(), name, &LongRun::name);
    Simulation simulation(work.problem(), method);
    simulation.advance_to(work.end / 2);
    (void)simulation.snapshot();
  }
}

std::size_t allocations_in_collocation() {
  return allocations_in_steps_of(loop_soliton()) +
         allocations_in_steps_of(soliton(equation("complex-modified-sp"), {{{0.4, 1}}, {1}}));
}

void print_collocation_counts() {
  for (const LongRun& work : long_runs()) {
    Simulation simulation(work.problem(), {.scheme = "collocation",
                                           .tolerance = detail::tolerance_for(1e-6),
                                           .vector_target = fixed_target()});
    simulation.advance_to(work.end);
    print_work(work.name, simulation.statistics());
  }
  for (const OwnRun& work : own_runs()) print_checked_counts(work);
}

}  // namespace workloads
