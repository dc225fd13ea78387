// A pulse as samples, and what is done to them as a whole.
#pragma once

#include <shortpulse/pulse.hpp>

#include "tools/samples/columns.hpp"

namespace shortpulse::harness {

/// Another solver's answer keeps all its rows in their order, and where each came from.
struct AsWritten {
  std::size_t header_line = 0;
  Columns columns{};
  Names unused{};  ///< the other columns
  std::vector<std::size_t> lines{};
  std::vector<double> stages{};  ///< the time or distance of each row, if the file gives them
};

struct Samples {
  std::vector<double> x{};  ///< increasing, unless they are as written
  Matrix components{};
  /// Whether each field has two components. Under a real equation, that makes it an envelope.
  bool complex = false;

  // What the file says beyond that.
  Unit x_unit{};
  /// For each field that was measured as an intensity: that, negative values and all, and its
  /// phase.
  Matrix intensities{}, phases{};
  bool is_absolute = false;  ///< whether the field is in the square root of W/cm^2
  double unphased = 0;       ///< the largest modulus at which a missing phase was filled in
  Names warnings{};
  std::optional<AsWritten> as_written{};
};

/// The samples as plain CSV, with numbers that round-trip. Intensities stay intensities.
std::string to_csv(const Samples& samples, const Equation& equation);

/// The samples at x times `factor`, in increasing order again.
Samples stretched(Samples samples, double factor);

/// How often the values swing from one sign to the other, beyond a tenth of their largest. An
/// envelope has only a few.
int swings_in(const std::vector<double>& values);
inline constexpr int few_swings = 2;

/// An equation that has the samples' components, so that a Pulse can interpolate them.
Equation holder_of(const Samples& samples);

/// Throws InputError if the bytes are not text.
void require_text(std::string_view bytes, const std::string& source);

std::string about_a_spectrum(const std::string& heading);

}  // namespace shortpulse::harness
