// What a Simulation asks of a way of stepping. There are two: the paper's method of lines, and
// collocation.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <shortpulse/method.hpp>
#include <shortpulse/records.hpp>
#include <shortpulse/snapshot.hpp>

namespace shortpulse::detail {

using Invariants = std::map<std::string, Invariant>;

class Evolution {
 public:
  Evolution() = default;
  Evolution(const Evolution&) = delete;
  Evolution& operator=(const Evolution&) = delete;
  virtual ~Evolution() = default;

  /// One step towards a later time. A Breakdown leaves the run as it was.
  virtual void step(double target) = 0;
  [[nodiscard]] virtual double time() const = 0;
  [[nodiscard]] virtual const Method& method() const = 0;
  [[nodiscard]] virtual Statistics statistics() const = 0;
  [[nodiscard]] virtual Snapshot snapshot(double nearby_time) = 0;
  [[nodiscard]] virtual std::function<Snapshot()> deferred_snapshot(double nearby_time) {
    return [then = snapshot(nearby_time)] { return then; };
  }
  /// Their values and outflows.
  [[nodiscard]] virtual Invariants invariants() = 0;
  [[nodiscard]] virtual SavedState save() const = 0;
  virtual void restore(const SavedState& saved) = 0;
};

/// Throws if a method, which names its scheme, suits no such problem of the equation.
void check_method(const Method& method, const Equation& equation, bool periodic);
/// Fills in the method's defaults, bar the step, and throws unless it can solve the problem.
Method checked_method(const Problem& problem, Method method);

/// The size of the data's mean and of the step between their ends. Throws unless both are slight.
double periodic_mismatch(const Problem& problem);

/// Where the next step ends, if its length is to be `wanted` at most. Two even steps are better
/// than a full one and a sliver.
inline double step_end(double time, double target, double wanted) {
  return wanted >= target - time ? target : time + std::min(wanted, (target - time) / 2);
}

}  // namespace shortpulse::detail
