#include "tools/cases/carrier.hpp"

#include <cmath>
#include <numbers>
#include <shortpulse/exceptions.hpp>
#include <shortpulse/waveform.hpp>

#include "common/io/failure.hpp"

namespace shortpulse::harness {

Bands bands_of(const Pulse& envelope, double carrier, std::size_t samples) {
  const Waveform wave = waveform(envelope, {.most_samples = 2 * samples});
  std::array<double, 3> energies{};
  double whole = 1e-300;
  for (std::size_t i = 0; i < wave.k.size(); ++i) {
    const double harmonic = std::round(std::abs(wave.k[i] / carrier));
    if (harmonic < 3)
      energies.at(static_cast<std::size_t>(harmonic)) += std::norm(wave.spectrum[i]);
    whole += std::norm(wave.spectrum[i]);
  }
  return {energies[0] / whole, energies[1] / whole, energies[2] / whole};
}

// It is the covariance of time and frequency, over the variance of the frequency.
double dispersion_of(const Samples& envelope) {
  const Pulse pulse(holder_of(envelope), envelope.x, envelope.components);
  const Mesh places(envelope.x);
  const auto at = [&](std::size_t cell, double xi) {
    const Components q = pulse(places.point(cell, xi));
    return std::complex(q[0], q[1]);
  };
  double energy = 0;
  std::array<double, 4> sums{};  // of t, of w, of t w, and of w^2
  for (std::size_t j = 0; j < places.cells(); ++j) {
    constexpr double nudge = 1e-3;
    const double width = places.width(j);
    const double time = places.point(j, 0) - places.left();
    const std::complex<double> value = at(j, 0);
    const std::complex<double> slope = (at(j, nudge) - at(j, -nudge)) / (nudge * width);
    const double turning = width * (std::conj(value) * slope).imag();
    energy += width * std::norm(value);
    sums = {sums[0] + width * time * std::norm(value), sums[1] + turning, sums[2] + time * turning,
            sums[3] + width * std::norm(slope)};
  }
  return (sums[2] * energy - sums[0] * sums[1]) / (sums[3] * energy - sums[1] * sums[1]);
}

Samples modulated(const Pulse& envelope, double carrier, double phase, bool complex) {
  constexpr double most_points = 4e6;
  constexpr double points_in_a_cycle = 32;
  const double spacing = 2 * std::numbers::pi / (points_in_a_cycle * std::abs(carrier));
  const Mesh pieces = envelope.pieces(envelope.left(), envelope.right());
  if (pieces.length() / spacing > most_points) {
    throw InvalidArgument(fmt::format(
        "the samples span {:.2g} cycles of the carrier, and the limit is {:.0f}; check their unit",
        pieces.length() / spacing / points_in_a_cycle, most_points / points_in_a_cycle));
  }
  const Equation& held = envelope.equation();
  Samples fast{.components = Matrix(held.fields.size() * (complex ? 2 : 1)), .complex = complex};
  for (std::size_t j = 0; j < pieces.cells(); ++j) {
    const int parts = 1 + static_cast<int>(pieces.width(j) / spacing);
    for (int i = 0; i < parts; ++i) fast.x.push_back(pieces.point(j, 2.0 * i / parts - 1));
  }
  fast.x.push_back(pieces.right());
  for (const double x : fast.x) {
    const Components q = envelope(x);
    for (std::size_t f = 0; f < held.fields.size(); ++f) {
      const auto value = std::polar(1.0, carrier * x + phase) *
                         (held.complex ? std::complex(q[2 * f], q[2 * f + 1]) : q[f]);
      fast.components[complex ? 2 * f : f].push_back(value.real());
      if (complex) fast.components[2 * f + 1].push_back(value.imag());
    }
  }
  return fast;
}

}  // namespace shortpulse::harness
