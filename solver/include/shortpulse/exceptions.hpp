#pragma once

#include <stdexcept>
#include <string>

namespace shortpulse {

/// Misuse: an argument that is out of range, or that does not fit the others.
class InvalidArgument : public std::invalid_argument {
 public:
  explicit InvalidArgument(const std::string& cause, const std::string& key = "")
      : std::invalid_argument(cause), key_(key) {}
  /// The setting to change, as a case file names it; empty if no one setting is at fault.
  [[nodiscard]] const char* key() const { return key_.what(); }

 private:
  std::runtime_error key_;  // text that can be copied without throwing
};

/// A request that asks for more than one of the limits of limits.hpp.
class TooLarge : public InvalidArgument {
 public:
  using InvalidArgument::InvalidArgument;
};

/// A run cannot go on: it has blown up, or a step cannot be taken.
class Breakdown : public std::runtime_error {
 public:
  Breakdown(double time, const std::string& cause);
  /// The last time that the run reached.
  [[nodiscard]] double time() const { return time_; }

 private:
  double time_;
};

/// Collocation needs more cells than its method allows.
class OutOfCells : public Breakdown {
 public:
  using Breakdown::Breakdown;
};

}  // namespace shortpulse
