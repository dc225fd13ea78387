// What every run of a user's case is watched for, whether or not it writes files.
#pragma once

#include "tools/runs/checkpoint.hpp"
#include "tools/runs/summary.hpp"

namespace shortpulse::harness {

/// It keeps what it sees in `progress`, so that a run can be resumed. Both must outlive it.
class Watch {
 public:
  Watch(const UserCase& solved, Checkpoint& progress) : case_(solved), progress_(progress) {}

  /// Call at the start and after every step.
  void follow(Simulation& simulation);
  /// Call with each snapshot.
  void look_at(std::size_t index, const Snapshot& now);
  void warn_once(const std::string& message);

  /// Of a run that has reached its end. Its warnings are moved to those in `progress`.
  [[nodiscard]] Summary conclude(SolveResult result);

 private:
  const UserCase& case_;
  Checkpoint& progress_;
};

struct WatchedRun {
  Snapshot end;
  Names warnings;
};
/// Runs the case under a watch, and writes nothing.
WatchedRun run_watched(const UserCase& solved);

}  // namespace shortpulse::harness
