// Chooses the steps of collocation. A copy may be used on another thread, and may outlive the run.
#pragma once

#include "pulse/collocation/tile_stepper.hpp"

namespace shortpulse::detail {

class Marcher {
 public:
  Marcher(const Problem& problem, const Method& method);

  [[nodiscard]] const Method& method() const { return *method_; }
  [[nodiscard]] const Formulation& form() const { return *form_; }
  State start() { return stepper_.start(); }

  /// One step from `from` into `next`. An adaptive `length` is left at the one to try next.
  void step(const State& from, double target, double& length, State& next, Statistics& counts,
            FoldDetector* detector);
  /// The solution at a later time, by steps that are not counted. It overwrites `spare`.
  Snapshot side_step(State from, double time, double length, State& spare);

 private:
  std::shared_ptr<const Method> method_;
  std::shared_ptr<const Formulation> form_;
  TileStepper stepper_;
  double longest_step_;
};

}  // namespace shortpulse::detail
