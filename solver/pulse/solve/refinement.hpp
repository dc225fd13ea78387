#pragma once

#include <shortpulse/simulation.hpp>

namespace shortpulse::detail {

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

/// Takes both runs through the request's times, and compares them at each.
double largest_distance(Simulation& coarse, Simulation& fine, const AccuracyRequest& request,
                        const StepObserver& observer);

/// For one of the paper's schemes, doubles the cells until two runs agree.
Resolution refine(const std::function<Problem(std::size_t cells)>& problem, Method method,
                  const AccuracyRequest& request, const StepObserver& observer);

}  // namespace shortpulse::detail
