// How far a long run has come, and how long it still needs.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "common/io/console.hpp"

namespace shortpulse::harness {

/// A spreading pulse costs ever more, so the cost of a share of the run is taken as a power of how
/// far the run has come.
class TimeLeft {
 public:
  /// A fraction that is less than the last begins a new run.
  void note(double fraction, double seconds);
  /// Nothing until it has seen enough.
  [[nodiscard]] std::optional<double> seconds() const;

 private:
  struct Mark {
    double fraction, seconds;
  };
  std::vector<Mark> marks_;
};

/// Such as "40 s", "12 min" or "3.5 h".
std::string in_words(double seconds);

class ProgressMeter {
 public:
  /// `advice` is given once, if the run is going to be very long.
  explicit ProgressMeter(std::function<std::string()> advice) : advice_(std::move(advice)) {}

  /// On a terminal it keeps one line current. Elsewhere it adds a line now and then.
  void show(std::string_view task, double fraction);

 private:
  std::function<std::string()> advice_;
  TimeLeft left_;
  double start_ = now_in_seconds();
  double next_line_ = 0;
};

}  // namespace shortpulse::harness
