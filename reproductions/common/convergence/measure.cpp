#include "common/convergence/measure.hpp"

#include "common/io/console.hpp"

namespace shortpulse::harness {

SolveObservers heeding_signals(std::function<void(std::size_t, const Snapshot&)> take) {
  return {.progress = [](const SolveProgress& /*at*/) { stop_if_requested(); },
          .snapshot = std::move(take)};
}

Simulation run_to_end(const Case& to_solve) {
  CheckedSolve solve = to_solve.solver();
  solve.advance(heeding_signals([](std::size_t /*index*/, const Snapshot& /*now*/) {}));
  return std::move(solve.simulation());
}

Simulation start_run(const Case& solved) {
  if (!solved.accuracy) return Simulation(solved.problem_on(solved.cells), solved.method);
  CheckedSolve solve = solved.solver();
  solve.advance(heeding_signals([](std::size_t /*index*/, const Snapshot& /*now*/) {}));
  Method chosen = solve.simulation().method();
  chosen.quadrature = solved.method.quadrature;
  return Simulation(solved.problem_on(solve.prepare().cells), chosen);
}

void advance(Simulation& run, double time) {
  run.advance_to(time, [](double /*time*/) { stop_if_requested(); });
}

Snapshot end_of(Simulation& run, const Case& solved) {
  for (const double time : solved.times) advance(run, time);
  return run.snapshot();
}

Value with_cells(Value document, std::size_t cells) {
  document.erase("accuracy");
  document.set("mesh.cells", Value::of(static_cast<double>(cells)));
  return document;
}

}  // namespace shortpulse::harness
