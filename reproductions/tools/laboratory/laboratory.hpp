// The tables [medium] and [laser], which give a case physical units.
#pragma once

#include <numbers>
#include <optional>
#include <shortpulse/laboratory.hpp>
#include <shortpulse/waveform.hpp>

#include "common/cases/document.hpp"
#include "tools/samples/samples.hpp"

namespace shortpulse::harness {

struct Laboratory {
  Scales scales;
  std::optional<double> peak{};  ///< of the envelope of u, if [laser] gives an intensity
  double file_unit_fs = 1;
  double cep = 0;
  std::optional<double> input_gdd_fs2{};  ///< of an envelope that was read with a phase
  std::vector<double> probes_fs{};
  /// The time on the user's clock that is x = 0. Far from 0, x would lose the digits of the pulse.
  double origin_fs = 0;

  [[nodiscard]] double x(double time_fs, double t) const {
    return scales.x(time_fs - origin_fs, t);
  }
  [[nodiscard]] double time_fs(double x, double t) const {
    return scales.delay_fs(x, t) + origin_fs;
  }
  /// At times that are whole multiples of their step, so that all distances share them.
  [[nodiscard]] static WaveformRequest sampling(double t, double in_a_cycle) {
    return {.step = 2 * std::numbers::pi / in_a_cycle, .origin = -t};
  }
  /// In W/cm^2, for an envelope of u.
  [[nodiscard]] double intensity(double envelope) const {
    return scales.intensity_w_per_cm2() * envelope * envelope;
  }
  /// In J/cm^2/THz. The intensity is twice the field's mean square, and negative frequencies hold
  /// as much again.
  [[nodiscard]] double fluence(std::complex<double> spectrum) const {
    return 4e-18 * scales.intensity_w_per_cm2() * std::norm(spectrum / scales.carrier_per_fs());
  }
};

/// Refuses a fibre's D, gamma, power or energy, with its conversion.
void refuse_fibre_keys(const Value& document, const Constants& constants);

/// Nothing if the case has no [medium]. Refuses what is absurd in its unit, with the unit that was
/// likely meant.
std::optional<Laboratory> read_laboratory(const Value& document, const Constants& constants,
                                          Names& notes);

/// The envelope of [laser] against femtoseconds, with a peak of 1 before its dispersion.
Samples laser_envelope(const Value& laser, const Constants& constants, const Scales& scales);

}  // namespace shortpulse::harness
