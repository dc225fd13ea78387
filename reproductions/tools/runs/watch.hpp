// What every run of a user's case is watched for, whether or not it writes files.
#pragma once

#include "tools/runs/checkpoint.hpp"
#include "tools/runs/summary.hpp"

namespace shortpulse::harness {

/// It keeps what it sees in `progress`, so that a run can be resumed. All three must outlive it.
class Watch {
 public:
  Watch(const UserCase& solved, CheckedSolve& solve, Checkpoint& progress)
      : case_(solved), solve_(solve), progress_(progress) {}

  /// Call at the start and after every step.
  void follow(Simulation& simulation);
  /// Call with each snapshot.
  void look_at(std::size_t index, const Snapshot& now);
  void warn_once(const std::string& message);

  [[nodiscard]] std::optional<double> fraction_left();
  /// Of a run that has reached its end. Its warnings are added to those in `progress`.
  [[nodiscard]] Summary conclude(SolveResult result);

 private:
  const UserCase& case_;
  CheckedSolve& solve_;
  Checkpoint& progress_;
};

struct WatchedRun {
  Snapshot end;
  Names warnings;
};
/// Runs the case under a watch, and writes nothing.
WatchedRun run_watched(const UserCase& solved);

}  // namespace shortpulse::harness
