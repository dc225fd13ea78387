// What the studies of invariants share.
#pragma once

#include "common/convergence/measure.hpp"
#include "suite/studies/study.hpp"

namespace shortpulse::harness {

using Invariants = std::map<std::string, Invariant>;

/// A change in an invariant, which cannot be known better than the invariant's own round-off.
Measurement change_measurement(std::string name, double change, const Invariant& invariant);

/// That the conservative integrator kept the scheme's invariant to round-off.
Finding kept_to_round_off(const std::string& run, const std::string& invariant,
                          double relative_drift);

/// The invariants that the case's scheme reports, roughly.
Invariants invariants_at_start(const Case& solved);

/// Drift, and error if asked for, at equal intervals from the start to the end.
struct History {
  std::vector<double> times{};
  std::map<std::string, std::vector<double>> drifts{};  ///< net of boundary flux, with their signs
  std::vector<double> errors{};                         ///< the largest in u
  Invariants at_end{};
  Statistics statistics{};

  [[nodiscard]] double largest_drift(const std::string& invariant) const;
  /// Magnitudes, raised to round-off so that a logarithmic axis can show them.
  [[nodiscard]] std::vector<double> relative_drift(const std::string& invariant) const;
};
/// Throws InputError for a member whose history would say nothing.
void check_history(const Member& member);
History record_history(Case solved, std::size_t intervals, bool with_errors);

}  // namespace shortpulse::harness
