// Every limit of the verdict against theory. Nothing that is not a number meets one.
#pragma once

#include <algorithm>
#include <cmath>

#include "common/convergence/convergence.hpp"

namespace shortpulse::harness::criteria {

/// As std::max, which would lose a NaN.
inline double worse(double a, double b) { return std::isnan(b) ? b : std::max(a, b); }

inline bool has_order(std::optional<double> measured, int declared) {
  return measured && *measured >= declared - order_shortfall;
}

/// An error that is nearer to round-off bends the order that is read from it.
inline bool shows_order(double error) { return !(error < 100 * round_off); }

/// `ratio` is that of the errors with a less accurate integration in time, and with the study's.
inline bool has_no_time_error(double ratio) { return std::abs(ratio - 1) <= 0.02; }

/// H0 is cubic, so it is restored by a projection, which adds round-off of its own.
inline double round_off_drift(const std::string& invariant) {
  return invariant == "H0" ? 1e-12 : 1e-13;
}
inline bool is_kept(const std::string& invariant, double relative_drift) {
  return relative_drift < round_off_drift(invariant);
}

/// Between these two, a run cannot tell whether a formula is an invariant.
inline bool is_conserved(double change) { return change < 1e-9; }
inline bool is_not_conserved(double change) { return change > 1e-4; }

/// Each of the `values` is no larger than the one before.
inline bool never_rises(const std::vector<double>& values) {
  return std::ranges::adjacent_find(values, [](double a, double b) { return !(b <= a); }) ==
         values.end();
}
inline bool only_falls(const std::vector<double>& drifts) {
  return drifts.front() < 0 && never_rises(drifts);
}

inline bool resolves(double field_error, double x_error, double peak, double share) {
  return peak > 0 && field_error <= share * peak && x_error <= share * peak;
}

inline bool meets_accuracy(double error, double estimate, double asked) {
  return error <= asked && estimate <= asked;
}
/// Below this the error is round-off, which no estimate sees.
inline bool can_estimate(double asked) { return asked >= 1e-11; }
inline bool is_estimated(double error, double estimate) { return error <= estimate; }

/// The least of the values, which must not be empty, that this many percent do not exceed.
inline double percentile(std::vector<double> values, std::size_t percent) {
  if (std::ranges::any_of(values, [](double value) { return std::isnan(value); })) return NAN;
  std::ranges::sort(values);
  return values.at((percent * values.size() + 99) / 100 - 1);
}
inline bool follows_tolerance(double error_in_tolerances) { return error_in_tolerances < 150; }

/// Radiation falls as the inverse square root of the time, with the phase of its own waves.
inline bool disperses(const std::vector<double>& distances, double power) {
  return never_rises(distances) && power > 0.35;
}

}  // namespace shortpulse::harness::criteria
