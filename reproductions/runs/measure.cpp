#include "runs/measure.hpp"

#include <cmath>

#include "io/console.hpp"

namespace shortpulse::harness {

void advance(Simulation& simulation, double time) {
  while (simulation.step_towards(time)) stop_if_requested();
}

Simulation solve(const Case& to_solve) {
  if (to_solve.cells == 0) to_solve.document.at("mesh").refuse("a study needs mesh.cells");
  Simulation simulation(to_solve.problem(), to_solve.method);
  for (const double time : to_solve.stops()) advance(simulation, time);
  return simulation;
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
