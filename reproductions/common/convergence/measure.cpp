#include "common/convergence/measure.hpp"

#include <cmath>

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

std::optional<double> observed_order(double coarse, double fine, double refinement) {
  const double order = std::log(coarse / fine) / std::log(refinement);
  if (fine < round_off || !(order >= 0.25)) return std::nullopt;
  return order;
}

std::string plateau_diagnosis(double fine) {
  if (fine < round_off) return "the error has reached round-off";
  if (fine > 1e-2) return "the error is not falling: the mesh does not resolve the solution yet";
  return "the error has levelled off: time error or round-off is larger than the mesh's error";
}

}  // namespace shortpulse::harness
