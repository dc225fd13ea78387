#include "tools/runs/watch.hpp"

#include <algorithm>

#include "common/io/console.hpp"
#include "tools/runs/assessment.hpp"

namespace shortpulse::harness {

void Watch::follow(Simulation& simulation) {
  progress_.plot_data.follow(simulation, case_, progress_.with_frames);
}

void Watch::look_at(std::size_t index, const Snapshot& now) {
  if (index >= case_.outputs.size()) return;
  if (has_probe_outside(case_, now))
    warn_once("a probe lies outside the profile at some times, and has no row there");
  if (progress_.with_frames) progress_.plot_data.keep_profile(now, case_, index);
}

void Watch::warn_once(const std::string& message) {
  if (std::ranges::count(progress_.warnings, message) == 0) progress_.warnings.push_back(message);
}

Summary Watch::conclude(SolveResult result) {
  Summary summary{std::move(result)};
  summary.message = summary.shortfall;
  if (!summary.is_accurate()) summary.status = "inaccurate";
  progress_.plot_data.catch_up();
  summary.measures = progress_.plot_data.measures;
  for (const std::string& warning : warnings_about(case_, summary)) warn_once(warning);
  summary.warnings.clear();
  return summary;
}

WatchedRun run_watched(const UserCase& solved) {
  CheckedSolve solve = solved.solver();
  Checkpoint progress;
  progress.with_frames = false;
  Watch watch(solved, progress);
  (void)watch.conclude(solve.finish(
      {.progress = [](const SolveProgress& /*at*/) { stop_if_requested(); },
       .step = [&](Simulation& run) { watch.follow(run); },
       .snapshot = [&](std::size_t index, const Snapshot& now) { watch.look_at(index, now); }}));
  return {solve.simulation().snapshot(), progress.warnings};
}

}  // namespace shortpulse::harness
