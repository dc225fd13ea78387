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

Value with_cells(Value document, std::size_t cells) {
  document.erase("accuracy");
  document.set("mesh.cells", Value::of(static_cast<double>(cells)));
  return document;
}

}  // namespace shortpulse::harness
