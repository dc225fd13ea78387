// Whether samples are a field or an envelope, and what their phase does.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <shortpulse/exceptions.hpp>
#include <shortpulse/waveform.hpp>

#include "tools/cases/draft.hpp"

namespace shortpulse::harness {

namespace {

/// The shares of an envelope's energy that lie nearest to 0, to a carrier, and to twice that.
struct Bands {
  double at_rest = 0;
  double at_carrier = 0;
  double at_double = 0;
};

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
/// The group-delay dispersion that best accounts for the phase of complex samples. It is positive
/// if high frequencies come later.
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

/// An envelope times its carrier, or the real part of that, at enough places to interpolate it.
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

void read_phase_convention(Draft& draft) {
  const Value* key = draft.read.document.find("initial.phase_convention");
  if (key == nullptr) return;
  if (!draft.samples.complex) key->refuse("is for samples with a phase, and these have none");
  if (key->choice({"+iwt", "-iwt"}) == "+iwt") return;
  for (std::size_t a = 1; a < draft.samples.components.size(); a += 2) {
    for (double& value : draft.samples.components[a]) value = -value;
  }
}

/// Whether the samples hold that carrier already. It refuses them if that cannot be told.
bool has_carrier(Draft& draft, const Pulse& slow, double carrier, bool given) {
  const Bands bands = bands_of(slow, carrier, draft.samples.x.size());
  if (given) {
    if (bands.at_rest > 0.01 * bands.at_carrier) return false;
    draft.read.document.at("initial.carrier")
        .refuse("the samples have about that carrier already; write 0 to take their real part");
  }
  if (bands.at_carrier > 0.5) {
    draft.note(
        "the samples have the carrier already, so they are no envelope, and their real part is "
        "taken");
    return true;
  }
  // |cos| and cos^2 have a fifth and a half as much energy at twice the carrier as at rest.
  if (bands.at_rest < 0.5 || bands.at_double > 0.05 * bands.at_rest + 3 * bands.at_carrier) {
    throw InvalidArgument(
        fmt::format("the samples oscillate at twice the carrier or faster, so they are no "
                    "envelope of it. Check "
                    "the unit of time. If they are the square or the modulus of the field, its "
                    "sign is lost. If "
                    "their real part is the field, write initial.carrier = 0; and if they are an "
                    "envelope after all, "
                    "initial.carrier = {:.9g}",
                    carrier * draft.laboratory->file_unit_fs));
  }
  return false;
}

void tell_of_envelope(Draft& draft, double carrier) {
  if (!draft.laboratory) {
    draft.note("the samples are an envelope, with the carrier exp(i {:g} x)", carrier);
    return;
  }
  const bool minus = draft.read.document.string_or("initial.phase_convention", "").starts_with('-');
  draft.note("the samples are an envelope, and the field goes as cos({:g} time/fs {} phase)",
             carrier, minus ? '-' : '+');
  if (!draft.samples.complex ||
      std::ranges::all_of(draft.samples.components[1], [](double value) { return value == 0; }))
    return;
  const double chirp = draft.laboratory->input_gdd_fs2.emplace(std::copysign(1, carrier) *
                                                               dispersion_of(draft.samples));
  draft.note(
      "the chirp that was read is {:+.4g} fs^2, so high frequencies come {}; if that is the "
      "wrong way "
      "round, set initial.phase_convention = \"{}iwt\"",
      chirp, chirp < 0 ? "first" : "later", minus ? '+' : '-');
}

/// Real samples with no carrier given must oscillate, and about zero.
void require_a_field(const Draft& draft) {
  std::vector<double> values = draft.samples.components.front();
  if (swings_in(values) > 0) return;
  const double offset = (values.front() + values.back()) / 2;
  for (double& value : values) value -= offset;
  if (swings_in(values) > 0) {
    throw InvalidArgument(fmt::format(
        "the samples have an offset of about {:.3g}; set initial.clean = true, which removes it",
        offset));
  }
  throw InvalidArgument(
      fmt::format("the samples never change sign, so they may be an envelope or an intensity. "
                  "For an envelope, "
                  "write initial.carrier = {:.9g}; for an intensity, name its column u_intensity "
                  "in initial.columns; "
                  "and if they are the field itself, write initial.carrier = 0",
                  draft.laboratory->scales.carrier_per_fs() * draft.laboratory->file_unit_fs));
}

}  // namespace

void modulate(Draft& draft) {
  const bool envelope = draft.samples.complex && !draft.read.equation.complex;
  std::optional<double> carrier = draft.number("initial.carrier");
  const bool given = carrier.has_value();
  if (draft.laboratory && carrier) *carrier /= draft.laboratory->file_unit_fs;
  if (draft.laboratory && !carrier && envelope) carrier = draft.laboratory->scales.carrier_per_fs();
  if (!carrier && envelope) {
    draft.read.document.at("initial.file")
        .refuse(draft.read.equation.name +
                " is real, and these samples are complex or an "
                "envelope; give initial.carrier, which may be 0, to take the real part");
  }
  read_phase_convention(draft);
  if (draft.laboratory && !carrier) require_a_field(draft);
  if (draft.laboratory && draft.laboratory->cep != 0 && !envelope && carrier.value_or(0) == 0) {
    draft.read.document.at("laser.cep")
        .refuse(
            "is for an envelope, and these samples are the field, which has a phase of its own; "
            "leave the key out");
  }
  if (!carrier) return;
  const Pulse slow =
      draft.wrapped({holder_of(draft.samples), draft.samples.x, draft.samples.components});
  if (draft.from_file && *carrier != 0 && !draft.read.equation.complex &&
      has_carrier(draft, slow, *carrier, given))
    carrier = 0;
  draft.doubt(slow.uncertainty(), slow.least_certain());
  // The modulus of a real field is not its envelope.
  if (*carrier != 0) draft.envelope_peak = slow.peak();
  if (draft.from_file && *carrier != 0) tell_of_envelope(draft, *carrier);
  draft.samples = modulated(slow, *carrier, draft.laboratory ? draft.laboratory->cep : 0,
                            draft.read.equation.complex);
}

}  // namespace shortpulse::harness
