// Piecewise polynomials of high degree through a function or through samples.
#pragma once

#include <shortpulse/pulse.hpp>

namespace shortpulse::detail {

struct Fit {
  std::vector<Field> fields;
  double uncertainty = 0;
  double worst_place = 0;
};

/// `f` must outlive the result.
BatchShape one_by_one(const std::function<Components(double)>& f);

/// Halves the cells of `first` until the last modes of f are at round-off, or under `enough`; the
/// uncertainty is what they keep. Around each landmark, f is also looked at on every scale.
Fit fit(const BatchShape& f, std::size_t components, const Mesh& first,
        const std::vector<double>& landmarks = {}, double enough = 0);

/// In each interval, the polynomial through up to twelve of the nearest samples. The uncertainty is
/// the larger of what further samples would add, and of how badly a sample is predicted by its
/// neighbours; together they show gaps, coarseness and noise.
Fit interpolate(const std::vector<double>& x, const Matrix& samples);

struct Thinned {
  Pulse pulse;
  double uncertainty = 0;  ///< that of all the samples, or how far it misses any of them
};

/// A pulse through twice as many of its samples as it takes to predict the others down to their
/// noise. If they have no noise, or none are to spare, it is the pulse itself.
Thinned thinned(const Pulse& pulse);

}  // namespace shortpulse::detail
