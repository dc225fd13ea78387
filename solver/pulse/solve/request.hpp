#pragma once

#include "pulse/solve/error_budget.hpp"

namespace shortpulse::detail {

/// With its scheme named, and the domain of its edges. Throws InvalidArgument if it is malformed.
SolveRequest completed(SolveRequest request, const Equation& equation);

/// A whole request with its data: all that does not change while it is solved.
struct Posed {
  SolveRequest request;
  std::function<Problem(std::size_t cells)> problem;
  double peak = 0;
  std::optional<Pulse> pulse{};
  std::optional<Solution> exact{};

  [[nodiscard]] double end() const { return request.times.back(); }
  [[nodiscard]] const Scheme& scheme() const { return shortpulse::scheme(request.method.scheme); }
  /// The error that matters, even if the request gives cells.
  [[nodiscard]] double level() const { return request.accuracy.value_or(*SolveRequest().accuracy); }
  [[nodiscard]] ErrorBudget budget() const { return {level(), peak, request.flaws}; }
  /// Of a pulse that is smaller by what its data leave uncertain.
  [[nodiscard]] Problem perturbed_problem(std::size_t cells) const {
    return problem_for(pulse->scaled(budget().perturbed_factor()), request, cells);
  }
  [[nodiscard]] Method method_for(const SolveState& plan) const;
};
Posed pose(const Placement& placed, SolveRequest request);
Posed pose(const Solution& solution, SolveRequest request);
Posed pose(std::function<Problem(std::size_t cells)> problem, SolveRequest request);

/// Tells the observer of progress, if there is one, how far a stage has come towards `end`.
StepObserver reporting(const SolveObservers& observers, std::string_view stage, double end,
                       bool can_save);

/// Throws TooLarge if the method has a fixed step, and would need too many to reach the end.
void require_few_steps(double end, const Method& method);

/// The resolution with which a solve starts. For one of the paper's schemes and an accuracy, the
/// cells are doubled until two runs agree, or that stops helping.
SolveState plan_for(const Posed& posed, const SolveObservers& observers);

}  // namespace shortpulse::detail
