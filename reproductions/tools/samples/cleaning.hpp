// A measurement, less its offset and its noise. docs/samples.md describes the method.
#pragma once

#include "tools/samples/samples.hpp"

namespace shortpulse::harness {

/// What was done, in the units of what was measured.
struct Cleaning {
  std::vector<double> offsets{};  ///< of each component, or of each intensity
  double doubt_of_offset = 0;     ///< how far they may be out, if the samples do not level off
  double noise = 0;               ///< the root mean square of all else that was taken out
  double largest_change = 0;
  double most_changed = 0;  ///< where that is
  double lowest_wavenumber = 0;
  double highest_wavenumber = 0;
  double first_kept = 0;  ///< between these two, nothing is faded
  double last_kept = 0;
  double in_field = 1;  ///< what one of those units is in the field, at its peak

  // These are in the units of the field.
  double kept_noise = 0;   ///< the root mean square of the error that remains
  double uncertainty = 0;  ///< a bound on that error
  double doubt = 0;        ///< what a gap in the samples leaves open, beyond the noise
  double doubted = 0;      ///< where that gap is
};

/// Dense, even samples of the clean pulse, which is zero at both ends. The `offsets` are found if
/// none are given. Throws InvalidArgument if nothing stands out from the noise.
Samples cleaned(const Samples& measured, Cleaning& report, const std::vector<double>& offsets);

}  // namespace shortpulse::harness
