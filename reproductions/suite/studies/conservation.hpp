// What the studies of invariants share.
#pragma once

#include "suite/studies/study.hpp"

namespace shortpulse::harness {

/// One invariant over a run.
struct Course {
  Invariant at_end{};
  std::vector<double> drifts{};  ///< at each stop, net of boundary flux
  double scale = 0;              ///< the largest integral of its density's modulus
  double floor = 0;

  /// The size of a change in it.
  [[nodiscard]] Measurement measured(std::string name, double change) const {
    return {std::move(name), std::abs(change), scale, floor};
  }
  [[nodiscard]] Measurement largest_drift(std::string name) const;
  /// Over the scale, and raised to round-off so that a logarithmic axis can show them.
  [[nodiscard]] std::vector<double> relative_drifts() const;
};

struct History {
  std::vector<double> stops{};
  std::map<std::string, Course> invariants{};
  double step = 0;
  Statistics statistics{};
};

using Look = std::function<void(Simulation&, double time)>;
/// Runs the case through its output times. Throws Breakdown if it blows up.
History follow(const Case& solved);
/// The same through fifty equal intervals, at each of which it calls `look`. With a `step` that is
/// not 0 it stops at the last multiple of that before each, so that no step is shortened.
History follow_closely(const Case& solved, double step, const Look& look = {});

/// Whether the drift in runs of ever smaller steps is at round-off, or falls at the integrator's
/// order.
Finding is_time_error(std::span<const History> runs, const std::string& invariant, int order);

/// If the member's integrator promises to keep its scheme's invariant, holds it to that in this
/// run.
void expect_kept_in_time(Study& study, const Member& member, const std::string& name,
                         const History& run);

/// Gives the member RK4, unless it has an integrator or a tableau.
void use_rk4(Member& member, std::size_t index);
/// Throws InputError for a member whose history would say nothing.
void check_history(const Member& member);
/// Those that the case's scheme reports.
Names invariants_of(const Case& solved);
/// If the member's scheme keeps nothing, says that theory does not judge it.
void note_if_none_is_kept(Study& study, const Member& member, const std::string& name);

}  // namespace shortpulse::harness
