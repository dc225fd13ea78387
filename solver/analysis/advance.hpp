#pragma once

#include <shortpulse/fold.hpp>
#include <shortpulse/simulation.hpp>

namespace shortpulse::detail {

inline void advance(Simulation& simulation, double time, const StepObserver& observer) {
  while (simulation.step_towards(time)) {
    if (observer) observer(simulation.time());
  }
}

}  // namespace shortpulse::detail
