// Boost.Math's one-dimensional searches, behind a header that is cheap to include.
#pragma once

#include <functional>
#include <utility>
#include <vector>

namespace shortpulse::detail {

/// A root of f between a and b, where f changes sign, to within `tolerance`.
double find_root(const std::function<double(double)>& f, double a, double b, double tolerance);

/// The place and the value of a local minimum of f between a and b. The search starts at b.
std::pair<double, double> find_minimum(const std::function<double(double)>& f, double a, double b);

/// Places on both sides of each landmark, in order, on every scale from `width` down to round-off.
std::vector<double> check_points_around(const std::vector<double>& landmarks, double width);

}  // namespace shortpulse::detail
