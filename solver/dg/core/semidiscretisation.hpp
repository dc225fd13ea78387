// All that the integrators know of a problem that is discretised in space: an ordinary differential
// equation for a vector, with its invariants.
#pragma once

#include <cmath>

#include "dg/core/evolution.hpp"
#include "dg/core/vectors.hpp"

namespace shortpulse::detail {

class Semidiscretisation {
 public:
  Semidiscretisation() = default;
  Semidiscretisation(const Semidiscretisation&) = delete;
  Semidiscretisation& operator=(const Semidiscretisation&) = delete;
  virtual ~Semidiscretisation() = default;

  /// A state is one block of scalars, and then the unknowns, each times about `unit`.
  [[nodiscard]] virtual Buffer initial_state() = 0;
  virtual void rate(double time, const double* state, double* out) = 0;
  [[nodiscard]] virtual Snapshot snapshot(double time, const double* state) = 0;
  /// Values and outflows. `scratch` is as long as a state.
  virtual Invariants invariants(double time, const double* state, double* scratch) = 0;
  /// Moves `state` back to where the scheme's invariant has not drifted, if that invariant is not
  /// quadratic, so that the Gauss method alone does not keep it.
  virtual void keep_invariant(double /*time*/, double* /*state*/, double* /*scratch*/) {}
  /// A step within the CFL limit, for the few schemes that have one.
  virtual double stable_step(double /*time*/, const double* /*state*/) { return HUGE_VAL; }

  /// The rate of one of the `slices` at one of the stages of a step, whose times are given first.
  /// Both vectors point to the start of the slice.
  virtual void begin_stage(std::size_t stage, double time) = 0;
  virtual void stage_rate(std::size_t stage, std::size_t slice, const double* state,
                          double* out) = 0;

  struct Slice {
    std::size_t offset = 0;
    std::size_t size = 0;
  };
  /// Each depends only on those before it. Where data flow strictly leftwards, they are small
  /// enough for an explicit step to be taken in the cache; otherwise there is one.
  std::vector<Slice> slices;
  std::size_t size = 0;
  double unit = 1;
  Statistics statistics;
};

}  // namespace shortpulse::detail
