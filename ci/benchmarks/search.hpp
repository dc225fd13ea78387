// Finds a method's fastest setting that reaches an accuracy, so that none is timed at a poor one.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace workloads {

struct Setting {
  std::string label;
  std::function<void()> run;
  double error = 0;
};

/// Settings that differ in two numbers, each listed from cheap and inaccurate to dear and accurate.
struct Family {
  std::vector<double> sizes;
  std::vector<double> efforts;
  std::function<Setting(double size, double effort)> make;
};

/// In each family, tries the smallest few sizes that can reach the accuracy, each with the least
/// effort that does. Returns the one that ran fastest.
std::optional<Setting> fastest(const std::vector<Family>& families, double accuracy);

/// From `first` to about `last` in equal ratios, rounded to multiples of `grain` unless that is 0.
std::vector<double> ladder(double first, double last, double ratio, double grain = 0);

}  // namespace workloads
