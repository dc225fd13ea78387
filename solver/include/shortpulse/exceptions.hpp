#pragma once

#include <stdexcept>
#include <string>

namespace shortpulse {

/// Misuse: an argument that is out of range, or that does not fit the others.
class InvalidArgument : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// A request that asks for more than one of the limits of limits.hpp.
class TooLarge : public InvalidArgument {
 public:
  TooLarge(const char* key, const std::string& cause) : InvalidArgument(cause), key_(key) {}
  /// The setting to change, as a case file names it.
  [[nodiscard]] const char* key() const { return key_; }

 private:
  const char* key_;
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
