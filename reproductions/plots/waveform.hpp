// A profile in the laboratory's terms: against time, with its envelope and its spectrum.
#pragma once

#include "runs/views.hpp"

namespace shortpulse::harness {

/// The vectors are empty if the profile is folded, and so no field.
struct Waveform {
  double distance_mm = 0;
  Grid times_fs{};
  std::vector<std::pair<std::size_t, double>>
      branches{};                   ///< each index of a time, with a field there
  std::vector<double> intensity{};  ///< in W/cm^2
  Grid wavenumbers{};               ///< in units of the carrier's
  std::vector<double> spectrum{};   ///< the fluence for each unit of frequency, in J/cm^2/THz
  double duration_fs = 0;           ///< between the outermost times of half the peak intensity
  double peak_w_per_cm2 = 0;
};

/// It leaves out the times at which the field is under `share` of its peak.
Waveform waveform_of(const Snapshot& now, const Laboratory& laboratory, double share,
                     double points_in_a_cycle);

}  // namespace shortpulse::harness
