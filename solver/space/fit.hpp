// Piecewise polynomials of high degree through a function or through samples.
#pragma once

#include <shortpulse/equation.hpp>
#include <shortpulse/field.hpp>

namespace shortpulse::detail {

struct Fit {
  std::vector<Field> fields;
  double uncertainty = 0;
};

/// Halves cells until the last modes of f are at round-off; the uncertainty is what they keep.
Fit fit(const std::function<Components(double)>& f, std::size_t components, double left,
        double right);

/// In each interval, the polynomial through the twelve nearest samples. The uncertainty is how
/// badly a sample is predicted by its neighbours, which shows coarseness and noise alike.
Fit interpolate(const std::vector<double>& x, const Matrix& samples);

}  // namespace shortpulse::detail
