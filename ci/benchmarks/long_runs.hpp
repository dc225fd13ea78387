// The pulses on which collocation is timed and counted.
#pragma once

#include "schemes/workloads.hpp"

namespace workloads {

/// A pulse of `sp` that is carried a long way, as a case file gives it and as a function.
struct LongRun {
  std::string name, formula;
  double (*shape)(double x);
  double left, right, end;
  bool suits_fourier = false;  ///< whether the Fourier baseline can reach an error of 1e-6

  [[nodiscard]] Problem problem() const;
};
const std::vector<LongRun>& long_runs();

/// A run whose domain is left to the program, as a case file gives it and as the library would.
struct OwnRun {
  std::string name, text;
  double (*shape)(double x);
  double half_width, end;
};
const std::vector<OwnRun>& own_runs();

}  // namespace workloads
