// The envelope and the spectrum of a field, as a function of x.
#pragma once

#include <complex>
#include <cstdint>
#include <shortpulse/pulse.hpp>
#include <shortpulse/snapshot.hpp>

namespace shortpulse {

struct WaveformRequest {
  std::size_t field = 0;
  double share = 1e-5;  ///< where the fields are under this share of their peak, they are left out
  double step = 0;      ///< between the places of the result; 0 to have it chosen
  double origin = 0;    ///< the places are whole steps from here
  /// The transform is of this many times the length, which makes the wavenumbers as much denser.
  std::size_t padding = 2;
  std::size_t most_samples = 1U << 21;  ///< beyond which it gives up refining
  bool with_spectrum = true;
  /// To keep the transform within this length, the padding falls to 2, and then refining stops.
  std::size_t longest_transform = SIZE_MAX;
};

struct Waveform {
  std::vector<double> x{};  ///< evenly spaced. If the profile is folded, there is nothing else.
  /// The modulus of a real field's analytic signal, or of a complex field.
  std::vector<double> envelope{};
  std::vector<double> k{};                       ///< evenly spaced; from 0 for a real field
  std::vector<std::complex<double>> spectrum{};  ///< the integral of u exp(-ikx) dx
  double peak = 0;                               ///< of the envelope
  double width = 0;  ///< between the outermost places at which its square is half the peak's
  /// Whether the samples resolve the field, so that all the above hold to 1e-4 or better.
  bool is_resolved = false;
  /// The share of the peak below which something is missing. It is more than was asked for if
  /// faint waves reach the domain's left end, or spread so far that they would swamp the rest.
  double left_out = 0;
};

/// The field is sampled, ever more densely, until its spectrum has died away.
Waveform waveform(const Snapshot& now, const WaveformRequest& request = {});
Waveform waveform(const Pulse& pulse, const WaveformRequest& request = {});

}  // namespace shortpulse
