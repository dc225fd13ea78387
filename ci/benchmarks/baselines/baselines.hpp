// Three other ways to solve the short pulse equation, each as a capable person would write it.
#pragma once

#include <memory>
#include <vector>

#include "baselines/soliton_run.hpp"

namespace baselines {

/// The paper's h1 scheme, or its integration scheme, with u from a sparse LU factored once.
std::unique_ptr<SolitonRun> sparse_lu(int cells, int degree, bool integration);

/// h1 by plain O(N) loops, with the degree fixed at compile time. It must be 1, 2, 3 or 8.
std::unique_ptr<SolitonRun> scalar_loops(int cells, int degree);

/// Fourier pseudo-spectral in x, with an integrating factor and RK4.
class Fourier {
 public:
  /// Plans the transforms, which is not part of what is timed.
  Fourier(int points, double box);
  Fourier(const Fourier&) = delete;
  Fourier& operator=(const Fourier&) = delete;
  ~Fourier();

  /// From samples at equal distances over the box, to the same at `end`.
  std::vector<double> solve(const std::vector<double>& samples, double end, int steps);

 private:
  struct Work;
  std::unique_ptr<Work> work_;
};

}  // namespace baselines
