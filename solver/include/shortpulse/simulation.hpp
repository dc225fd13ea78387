#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <shortpulse/method.hpp>
#include <shortpulse/problem.hpp>
#include <shortpulse/snapshot.hpp>
#include <string>
#include <vector>

namespace shortpulse {

struct Invariant {
  double initial = 0;
  double value = 0;
  double outflow = 0;  ///< what the scheme's own boundary flux has carried out of the domain

  [[nodiscard]] double change() const { return value - initial; }
  [[nodiscard]] double drift() const { return change() + outflow; }
};

struct Statistics {
  std::uint64_t steps = 0;
  std::uint64_t rejected_steps = 0;
  std::uint64_t rhs_evaluations = 0;
  std::uint64_t missed_interfaces = 0;  ///< where sg-h2's flux had no solution, over all stages
};

/// All that a simulation of the same problem and method needs to go on bit for bit.
struct SavedState {
  Statistics statistics{};
  std::vector<double> numbers{};  ///< opaque
};

/// Throws InvalidArgument where Simulation would for the method, without setting up a run.
void check(const Problem& problem, const Method& method);

/// One run, from s = 0. Its steps allocate nothing. Distinct simulations share no mutable state.
class Simulation {
 public:
  /// Throws InvalidArgument if the problem or the method is malformed, or they do not fit.
  explicit Simulation(const Problem& problem, const Method& method = {});
  Simulation(Simulation&&) noexcept;
  Simulation& operator=(Simulation&&) noexcept;
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation();

  /// Steps until time() equals `target` exactly; a fixed step is shortened evenly for that.
  /// Throws InvalidArgument for an earlier time, and Breakdown if the run cannot go on, which
  /// leaves it at its last good step.
  void advance_to(double target);
  /// Takes the next step of advance_to(target), if any remains. Returns whether it took one.
  bool step_towards(double target);

  [[nodiscard]] double time() const;
  /// The method with its defaults filled in.
  [[nodiscard]] const Method& method() const;
  [[nodiscard]] Statistics statistics() const;

  [[nodiscard]] Snapshot snapshot();
  /// The solution at a time within about a step of time(), by a side step that leaves the run
  /// as it is.
  [[nodiscard]] Snapshot snapshot(double nearby_time);
  /// H0 and H1 on the CD route, H2 on the sine-Gordon route, E0 on the direct route.
  [[nodiscard]] std::map<std::string, Invariant> invariants();

  [[nodiscard]] SavedState save() const;
  /// Throws InvalidArgument if `saved` has the wrong size for this problem and method.
  void restore(const SavedState& saved);

 private:
  struct Run;
  std::unique_ptr<Run> run_;
};

}  // namespace shortpulse
