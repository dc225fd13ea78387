// One step of a system. Choosing the steps is the business of the time loop.
#pragma once

#include <shortpulse/integrator.hpp>

#include "dg/core/semidiscretisation.hpp"

namespace shortpulse::detail {

class Stepper {
 public:
  Stepper() = default;
  Stepper(const Stepper&) = delete;
  Stepper& operator=(const Stepper&) = delete;
  virtual ~Stepper() = default;

  /// Takes `state` from one time to another, earlier or later, into `next`. Returns an estimate of
  /// the largest error in the unscaled unknowns, or 0 if the method has none.
  virtual double step(double from, double to, const double* state, double* next) = 0;
  /// The same, for a step that need not end just there. Returns the time that it has reached.
  virtual double approach(double from, double to, const double* state, double* next) {
    step(from, to, state, next);
    return to;
  }
};

/// For a method that has been checked.
std::unique_ptr<Stepper> make_stepper(Semidiscretisation& system, VectorKernels vectors,
                                      const Method& method);

const Tableau& shu_osher_3();
const Tableau& classical_rk4();
const Tableau& fehlberg_4();
const Tableau& prince_dormand_87();

std::unique_ptr<Stepper> make_explicit_stepper(Semidiscretisation& system, VectorKernels vectors,
                                               const Tableau& tableau);
std::unique_ptr<Stepper> make_own_stepper(Semidiscretisation& system, const std::string& name,
                                          Step step);
/// Its steps throw Breakdown if the stage equations do not converge.
std::unique_ptr<Stepper> make_gauss_stepper(Semidiscretisation& system, VectorKernels vectors);

/// A fixed step that is stable on this domain, and accurate for the state at s = 0.
double default_step(const Problem& problem, const Method& method, Semidiscretisation& system,
                    Stepper& stepper, const Buffer& start);

}  // namespace shortpulse::detail
