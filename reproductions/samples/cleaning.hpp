// A measurement, less its offset and its noise. docs/samples.md describes the method.
#pragma once

#include "samples/samples.hpp"

namespace shortpulse::harness {

/// What was done, in the units of the samples.
struct Cleaning {
  std::vector<double> offsets{};  ///< of each component
  double noise = 0;               ///< the root mean square of all else that was taken out
  double largest_change = 0;
  double most_changed = 0;  ///< where that is
  double lowest_wavenumber = 0;
  double highest_wavenumber = 0;
  double first_kept = 0;  ///< between these two, nothing is faded
  double last_kept = 0;
  double doubt = 0;  ///< what gaps in the samples leave open, beyond the noise
};

/// Dense, even samples of the clean pulse, which is zero at both ends. Throws InvalidArgument if
/// nothing stands out from the noise.
Samples cleaned(const Samples& measured, Cleaning& report);

}  // namespace shortpulse::harness
