// What a run remembers for its plots. It is bounded in size however large or long the run is.
#pragma once

#include <shortpulse/simulation.hpp>

#include "cases/case.hpp"
#include "output/gnuplot.hpp"

namespace shortpulse::harness {

/// Real fields, or the moduli of complex ones, against x; or their spectra against k.
struct Curve {
  double time = 0;
  std::vector<double> x{};
  Matrix fields{};
};

struct Sketch {
  std::vector<Curve> profiles{};
  std::vector<Curve> spectra{};
  std::vector<Curve> frames{};
  Matrix history{};  ///< rows of the time and then each invariant's value and drift

  /// Call at the start and after every step.
  void follow(Simulation& simulation, const Case& shown, bool with_frames);
  /// Call at output time number `index`.
  void keep_profile(const Snapshot& now, const Case& shown, std::size_t index);
};

/// What a plot shows of field number `field`.
double shown_value(const Equation& equation, const Components& q, std::size_t field);
std::string shown_name(const Equation& equation, std::size_t field);

std::vector<Plot> run_plots(const Sketch& sketch, const Case& shown, const Names& invariants);

}  // namespace shortpulse::harness
