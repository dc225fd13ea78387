// What other solvers' answers are held to: the exact solution, or else a checked solve.
#pragma once

#include <set>

#include "tools/verification/answer.hpp"

namespace shortpulse::harness {

/// The truth is to be this many times as accurate as the best file.
inline constexpr double truth_margin = 30;

/// The case without its own scheme, resolution and output, at the default accuracy. At y, a pulse
/// keeps the labels that its scheme gives it.
UserCase read_problem(const CaseSource& source, bool at_y);

class Truth {
 public:
  /// At every time that the answers have or may mean, and as far as they reach.
  Truth(const UserCase& asked, const std::vector<Answer>& answers, bool at_y, double accuracy);

  [[nodiscard]] const UserCase& problem() const { return case_; }
  [[nodiscard]] const Snapshot& at(double time) const { return profiles_.at(time); }
  /// With rho and z, at any y.
  [[nodiscard]] Point at(double y, double time) const;
  [[nodiscard]] Interval given() const { return given_; }
  /// The case's domain at that time, in x or in y.
  [[nodiscard]] Interval domain(double time, bool at_y) const;
  /// The part of that profile, in y, which an answer must hold.
  [[nodiscard]] Interval wanted(double time) const;
  [[nodiscard]] double uncertainty() const { return uncertainty_; }
  /// A field that is no larger cannot be told from zero.
  [[nodiscard]] double faint() const {
    return std::max(uncertainty_, case_.accuracy.value_or(0) / 10);
  }
  /// Why the uncertainty is over the accuracy that was asked for, if it is.
  [[nodiscard]] const std::string& shortfall() const { return shortfall_; }
  /// Gives a rough profile at any time from `earliest` on.
  [[nodiscard]] std::function<Snapshot(double)> from(double earliest) const;

 private:
  void fit_solution(const std::set<double>& times, double accuracy);
  void solve_pulse(const std::set<double>& times, double accuracy);
  void allow_for_slopes();
  void widen_pulse(Interval reach);
  void widen_solution(Interval reach, double time);
  [[nodiscard]] double most_growth() const;
  [[nodiscard]] Snapshot exact_at(double time, double accuracy) const;

  UserCase case_;
  bool at_y_;
  Interval given_;   // the case's own domain
  Interval labels_;  // the same in y
  std::map<double, Snapshot> profiles_;
  double uncertainty_ = 0;
  std::string shortfall_;
};

}  // namespace shortpulse::harness
