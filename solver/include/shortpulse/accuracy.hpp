#pragma once

#include <algorithm>
#include <functional>
#include <shortpulse/fold.hpp>
#include <shortpulse/norms.hpp>
#include <vector>

namespace shortpulse {

struct AccuracyRequest {
  double accuracy = 1e-6;        ///< the largest error in the fields that is wanted
  std::vector<double> times{};   ///< increasing times at which it must hold
  std::vector<double> probes{};  ///< x positions at which it must hold on every branch
  std::size_t max_cells = 50'000;
  std::vector<double> landmarks{};  ///< y positions at which the mesh must be seen to hold the data
};

struct Resolution {
  std::size_t cells = 0;
  Method method{};
  /// The distance from a run that is coarser in space and in time. It exceeds the accuracy
  /// asked for if refining stopped helping first.
  double error_estimate = 0;
  bool out_of_cells = false;  ///< whether it was `max_cells` that ended the refining
};

/// Under collocation: the tolerance that usually meets an accuracy, and a tighter one to check it.
inline double tolerance_for(double accuracy) { return std::clamp(accuracy / 20, 2e-14, 1e-2); }
inline double tighter(double tolerance) { return std::max(tolerance / 10, 1e-15); }

/// Chooses cells, degree and tolerance for `method`'s scheme, refining until two runs agree.
/// `problem` builds the same problem on any number of cells. Throws as Simulation does.
Resolution resolve(const std::function<Problem(std::size_t cells)>& problem, Method method,
                   const AccuracyRequest& request, const StepObserver& observer = {});

}  // namespace shortpulse
