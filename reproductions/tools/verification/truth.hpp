// What other solvers' answers are held to: the exact solution, or else a checked solve.
#pragma once

#include "tools/verification/answer.hpp"

namespace shortpulse::harness {

/// The truth is to be this many times as accurate as the best file.
inline constexpr double truth_margin = 30;

/// The case without its own scheme, resolution and output, at the default accuracy.
UserCase read_problem(const CaseSource& source);

class Truth {
 public:
  /// At every time that the answers have, and as far in x as they reach.
  Truth(const UserCase& asked, const std::vector<Answer>& answers, double accuracy);

  [[nodiscard]] const UserCase& problem() const { return case_; }
  [[nodiscard]] const Snapshot& at(double time) const { return profiles_.at(time); }
  /// The part of that profile, in y, which an answer must hold.
  [[nodiscard]] Interval wanted(double time) const;
  [[nodiscard]] double uncertainty() const { return uncertainty_; }
  /// Why the uncertainty is over the accuracy that was asked for, if it is.
  [[nodiscard]] const std::string& shortfall() const { return shortfall_; }
  /// Gives a rough profile at any time from `earliest` on.
  [[nodiscard]] std::function<Snapshot(double)> from(double earliest) const;

 private:
  void widen_pulse(Interval reach);
  void widen_solution(const Slice& profile);
  [[nodiscard]] Snapshot exact_at(double time, double accuracy) const;

  UserCase case_;
  Interval given_;   // the case's own domain
  Interval labels_;  // the same in y
  std::map<double, Snapshot> profiles_;
  double uncertainty_ = 0;
  std::string shortfall_;
};

}  // namespace shortpulse::harness
