// Whether samples are a field or an envelope, and what their phase does.
#pragma once

#include <shortpulse/pulse.hpp>

#include "tools/samples/samples.hpp"

namespace shortpulse::harness {

/// The shares of an envelope's energy that lie nearest to 0, to a carrier, and to twice that.
struct Bands {
  double at_rest = 0;
  double at_carrier = 0;
  double at_double = 0;
};
Bands bands_of(const Pulse& envelope, double carrier, std::size_t samples);

/// The group-delay dispersion that best accounts for the phase of complex samples. It is positive
/// if high frequencies come later.
double dispersion_of(const Samples& envelope);

/// An envelope times its carrier, or the real part of that, at enough places to interpolate it.
Samples modulated(const Pulse& envelope, double carrier, double phase, bool complex);

}  // namespace shortpulse::harness
