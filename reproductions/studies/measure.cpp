#include "studies/measure.hpp"

#include <cmath>
#include <shortpulse/accuracy.hpp>

#include "io/console.hpp"
#include "runs/team.hpp"

namespace shortpulse::harness {

void heed_signals(double /*time*/) { stop_if_requested(); }

Simulation solve(const Case& to_solve) {
  if (to_solve.cells == 0) to_solve.document.at("mesh").refuse("a study needs mesh.cells");
  Simulation simulation(to_solve.problem(), to_solve.method);
  for (const double time : to_solve.stops()) simulation.advance_to(time, heed_signals);
  return simulation;
}

CheckedRun solve_checked(const Case& to_solve) {
  if (!to_solve.adapts_mesh())
    to_solve.document.refuse("this study needs collocation, with an accuracy");
  CheckedRun run;
  std::optional<double> tolerance = tolerance_for(aim_of(to_solve));
  for (int attempts = 1; tolerance; ++attempts) {
    const double tried = *tolerance;
    Team team(to_solve, tried);
    Distances distances;
    run = {};
    for (const double time : to_solve.stops()) {
      while (!team.advance(time, 1, [] {})) stop_if_requested();
      team.compare(run.snapshots.emplace_back(team.main().snapshot()), distances);
      tolerance = next_tolerance(to_solve, tried, distances, time, attempts);
      if (tolerance) break;
    }
    run.estimate = distances.numerical;
    run.fold_time = team.main().fold_time();
  }
  return run;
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
