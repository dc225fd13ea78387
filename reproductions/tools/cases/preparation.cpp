// Samples on their way to a pulse: stretched, cleaned, modulated and scaled.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <shortpulse/parallel.hpp>
#include <shortpulse/waveform.hpp>
#include <tuple>

#include "common/io/failure.hpp"
#include "tools/cases/carrier.hpp"
#include "tools/cases/sampled_pulse.hpp"

namespace shortpulse::harness {
namespace {

Pulse through(const Samples& samples) {
  return {holder_of(samples), samples.x, samples.components};
}

/// The samples' places are x, or femtoseconds in a physical case.
class Preparation {
 public:
  Preparation(UserCase& read, const Constants& constants, Samples samples)
      : read_(read), constants_(constants), samples_(std::move(samples)) {}

  void stretch() {
    const double factor = number("initial.x_scale").value_or(1);
    if (factor == 0) read_.document.at("initial.x_scale").refuse("must not be zero");
    samples_ =
        stretched(std::move(samples_), factor * (laboratory_ ? laboratory_->file_unit_fs : 1));
    if (factor != 1)
      note("x is multiplied by {:g}{}", factor, factor < 0 ? ", which reverses the pulse" : "");
    const Mesh mesh(samples_.x);
    const double usual = median_spacing(samples_.x);
    for (std::size_t j = 0; j < mesh.cells(); ++j) {
      const double beside =
          std::min(mesh.width(j == 0 ? 1 : j - 1), mesh.width(std::min(j + 1, mesh.cells() - 1)));
      if (mesh.width(j) < 3.5 * std::max(beside, usual) || mesh.width(j) <= gap_.right - gap_.left)
        continue;
      gap_ = {samples_.x[j], samples_.x[j + 1]};
    }
    if (gap_.left < gap_.right)
      note("the samples have a gap from {} to {}, which is bridged", place(gap_.left),
           place(gap_.right));
  }

  void clean() {
    const std::vector<double> offsets = given_offsets();
    if (!wants_cleaning(read_)) {
      for (std::size_t a = 0; a < offsets.size(); ++a) {
        for (double& value : samples_.components[a]) value -= offsets[a];
      }
      return;
    }
    Trace trace{.measured = samples_};
    samples_ = cleaned(trace.measured, trace.cleaning, offsets);
    trace.clean = samples_;
    const Cleaning& done = trace.cleaning;
    note("cleaning takes off an offset of {:.4g}, and noise of {:.2g}, in the file's units",
         fmt::join(done.offsets, ", "), done.noise);
    const double per_unit = laboratory_ ? 500 / std::numbers::pi : 1;
    note("cleaning keeps {} {:.4g} to {:.4g}{}, and fades the ends beyond {} and {}",
         laboratory_ ? "the frequencies" : "the wavenumbers", done.lowest_wavenumber * per_unit,
         done.highest_wavenumber * per_unit, laboratory_ ? " THz" : "", place(done.first_kept),
         place(done.last_kept));
    if (done.largest_change > 6 * done.noise) {
      note("cleaning changes a sample at {} by {:.2g}, which is more than noise; see samples.png",
           place(done.most_changed), done.largest_change);
    }
    if (done.doubt_of_offset > 0) {
      read_.warnings.push_back(fmt::format(
          "the samples end before the pulse does, so an offset of up to {:.2g} cannot be told from "
          "its tails, and is counted in the data's uncertainty; give the baseline as "
          "initial.offset, or a longer stretch, over which they level off",
          done.doubt_of_offset));
    }
    doubt(done.doubt, done.doubted);
    read_.samples.trace = std::move(trace);
  }

  void modulate() {
    const bool envelope = samples_.complex && !read_.equation.complex;
    std::optional<double> carrier = number("initial.carrier");
    const bool given = carrier.has_value();
    if (laboratory_ && carrier) *carrier /= laboratory_->file_unit_fs;
    if (laboratory_ && !carrier && envelope) carrier = laboratory_->scales.carrier_per_fs();
    if (!carrier && envelope) {
      read_.document.at("initial.file")
          .refuse(read_.equation.name +
                  " is real, and these samples are complex or an "
                  "envelope; give initial.carrier, which may be 0, to take the real part");
    }
    read_phase_convention();
    if (laboratory_ && !carrier) require_a_field();
    if (laboratory_ && laboratory_->cep != 0 && !envelope && carrier.value_or(0) == 0) {
      read_.document.at("laser.cep")
          .refuse(
              "is for an envelope, and these samples are the field, which has a phase of its own; "
              "leave the key out");
    }
    if (!carrier) return;
    const Pulse slow = wrapped(through(samples_));
    if (from_file_ && *carrier != 0 && !read_.equation.complex &&
        has_carrier(slow, *carrier, given))
      carrier = 0;
    doubt(slow.uncertainty(), slow.least_certain());
    // The modulus of a real field is not its envelope.
    if (*carrier != 0) envelope_peak_ = slow.peak();
    if (from_file_ && *carrier != 0) tell_of_envelope(*carrier);
    samples_ =
        modulated(slow, *carrier, laboratory_ ? laboratory_->cep : 0, read_.equation.complex);
  }

  Pulse finish() {
    if (laboratory_) go_against_time();
    Pulse pulse = wrapped({read_.equation, samples_.x, samples_.components});
    doubt(pulse.uncertainty(),
          laboratory_ ? laboratory_->time_fs(pulse.least_certain(), 0) : pulse.least_certain());
    const double factor = scale_for(pulse);
    if (factor != 1) pulse = pulse.scaled(factor);
    if (factor != 1 && from_file_ && !is_absolute_) {
      note("the field is multiplied by {:.6g} for its peak",
           laboratory_ ? laboratory_->scales.field(factor) : factor);
    }
    if (read_.samples.trace) {
      const Cleaning& done = read_.samples.trace->cleaning;
      read_.samples.noise = factor * done.noise * done.in_field;
      read_.samples.kept_noise = factor * done.kept_noise;
      read_.samples.uncertainty = factor * done.uncertainty;
    }
    // A phase that was filled in is taken as cleaning is: the accuracy refers to the pulse so made.
    read_.samples.uncertainty += 2 * factor * unphased_;
    if (!from_file_) {
      read_.samples.fit = {
          factor * doubt_,
          fmt::format("the shape is held only to {:.1e}; ask for less accuracy", factor * doubt_)};
      return pulse;
    }
    const bool in_gap =
        doubted_place_ >= gap_.left && doubted_place_ <= gap_.right && gap_.left < gap_.right;
    read_.samples.fit = {
        factor * doubt_,
        in_gap
            ? fmt::format("the gap in the samples from {} to {} leaves the pulse there "
                          "uncertain by {:.1e}; fill it",
                          place(gap_.left), place(gap_.right), factor * doubt_)
            : fmt::format(
                  "the samples are too coarse or noisy: near {} they give the pulse only to "
                  "{:.1e}{}",
                  place(doubted_place_), factor * doubt_,
                  read_.samples.trace ? ""
                                      : "; if they are a measurement, set initial.clean = true")};
    return pulse;
  }

 private:
  [[nodiscard]] std::optional<double> number(const char* key) const {
    const Value* value = read_.document.find(key);
    return value ? std::optional(value->real(constants_)) : std::nullopt;
  }
  template <class... Arguments>
  void note(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    read_.notes.push_back(fmt::format(format, std::forward<Arguments>(arguments)...));
  }
  [[nodiscard]] std::string place(double at) const {
    return laboratory_ ? fmt::format("{:.1f} fs", at) : fmt::format("x = {:.6g}", at);
  }
  [[nodiscard]] Pulse wrapped(const Pulse& pulse) const {
    return read_.is_periodic() ? pulse.wrapped(read_.given_domain) : pulse;
  }
  void doubt(double size, double at) {
    if (size > doubt_) std::tie(doubt_, doubted_place_) = std::pair(size, at);
  }

  /// One for each real component, or for each intensity; or none.
  [[nodiscard]] std::vector<double> given_offsets() const {
    const Value* key = read_.document.find("initial.offset");
    if (key == nullptr) return {};
    const bool of_intensity = !samples_.intensities.empty();
    if (of_intensity && !wants_cleaning(read_))
      key->refuse("is taken off an intensity only by cleaning; set initial.clean = true");
    const std::size_t count = (of_intensity ? samples_.intensities : samples_.components).size();
    std::vector<double> offsets =
        key->items.empty() ? std::vector{key->real(constants_)} : key->reals(constants_);
    if (offsets.size() != count) {
      key->refuse(fmt::format("needs {}, one for each {} of the samples, and has {}", count,
                              of_intensity ? "intensity" : "real or imaginary part",
                              offsets.size()));
    }
    return offsets;
  }

  void read_phase_convention() {
    const Value* key = read_.document.find("initial.phase_convention");
    if (key == nullptr) return;
    if (!samples_.complex) key->refuse("is for samples with a phase, and these have none");
    if (key->choice({"+iwt", "-iwt"}) == "+iwt") return;
    for (std::size_t a = 1; a < samples_.components.size(); a += 2) {
      for (double& value : samples_.components[a]) value = -value;
    }
  }

  /// Whether the samples hold that carrier already. It refuses them if that cannot be told.
  bool has_carrier(const Pulse& slow, double carrier, bool given) {
    const Bands bands = bands_of(slow, carrier, samples_.x.size());
    if (given) {
      if (bands.at_rest > 0.01 * bands.at_carrier) return false;
      read_.document.at("initial.carrier")
          .refuse("the samples have about that carrier already; write 0 to take their real part");
    }
    if (bands.at_carrier > 0.5) {
      note(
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
                      carrier * laboratory_->file_unit_fs));
    }
    return false;
  }

  void tell_of_envelope(double carrier) {
    if (!laboratory_) {
      note("the samples are an envelope, with the carrier exp(i {:g} x)", carrier);
      return;
    }
    const bool minus = read_.document.string_or("initial.phase_convention", "").starts_with('-');
    note("the samples are an envelope, and the field goes as cos({:g} time/fs {} phase)", carrier,
         minus ? '-' : '+');
    if (!samples_.complex ||
        std::ranges::all_of(samples_.components[1], [](double value) { return value == 0; }))
      return;
    const double chirp =
        laboratory_->input_gdd_fs2.emplace(std::copysign(1, carrier) * dispersion_of(samples_));
    note(
        "the chirp that was read is {:+.4g} fs^2, so high frequencies come {}; if that is the "
        "wrong way "
        "round, set initial.phase_convention = \"{}iwt\"",
        chirp, chirp < 0 ? "first" : "later", minus ? '+' : '-');
  }

  /// Real samples with no carrier given must oscillate, and about zero.
  void require_a_field() const {
    std::vector<double> values = samples_.components.front();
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
                    laboratory_->scales.carrier_per_fs() * laboratory_->file_unit_fs));
  }

  void go_against_time() {
    const double middle = (samples_.x.front() + samples_.x.back()) / 2;
    if (std::abs(middle) > samples_.x.back() - samples_.x.front()) {
      laboratory_->origin_fs = std::round(middle);
      note("results keep the file's clock, on which x = 0 is {:.0f} fs", laboratory_->origin_fs);
    }
    const auto is_off_the_clock = [&](double time) {
      return std::abs(time) < std::abs(laboratory_->origin_fs) / 100;
    };
    if (std::ranges::any_of(laboratory_->probes_fs, is_off_the_clock))
      note("output.probes_fs are on that clock too, and some are far from the pulse");
    for (double& time : samples_.x) time -= laboratory_->origin_fs;
    samples_ = stretched(std::move(samples_), laboratory_->scales.x(1, 0));
  }

  double scale_for(const Pulse& pulse) {
    const Value* peak = read_.document.find("initial.peak");
    if (!from_file_) return *laboratory_->peak;
    if ((!laboratory_ && peak == nullptr) || pulse.peak() == 0) return 1;
    if (!laboratory_) return peak->positive(constants_) / pulse.peak();

    const double wavenumber = pulse.wavenumber();
    if (wavenumber < 0.05 || wavenumber > 200) {
      throw InvalidArgument(fmt::format(
          "the samples have a wavelength of about {:.2g} um, which is absurd beside the medium's "
          "{:g}; check laser.time_unit",
          laboratory_->scales.wavelength_um(wavenumber), laboratory_->scales.wavelength_um(1)));
    }
    if (is_absolute_) {
      note("the field keeps the size that the file gives it");
      return 1 / laboratory_->scales.field(1);
    }
    if (!laboratory_->peak)
      return peak->positive(constants_) / laboratory_->scales.field(pulse.peak());
    if (peak != nullptr)
      note("initial.peak is not used, because laser.peak_w_per_cm2 sets the peak");
    if (envelope_peak_ > 0) return *laboratory_->peak / envelope_peak_;
    // Noise never settles, and the samples hold nothing finer than their own spacing.
    return *laboratory_->peak / waveform(pulse, {.most_samples = 8 * samples_.x.size()}).peak;
  }

  UserCase& read_;
  const Constants& constants_;
  Samples samples_;
  std::optional<Laboratory>& laboratory_ = read_.laboratory;
  bool from_file_ = read_.document.has("initial.file");
  bool is_absolute_ = samples_.is_absolute;
  double unphased_ = samples_.unphased;
  Interval gap_;
  double doubt_ = 0, doubted_place_ = 0, envelope_peak_ = 0;
};

}  // namespace

void read_samples(UserCase& read, const Constants& constants, const std::filesystem::path& folder) {
  const bool from_file = read.document.has("initial.file");
  const Samples samples =
      from_file ? read_sample_file(read, folder)
                : laser_envelope(read.document.at("laser"), constants, read.laboratory->scales);
  const auto prepare = [&] {
    Preparation preparation(read, constants, samples);
    preparation.stretch();
    preparation.clean();
    preparation.modulate();
    read.samples.pulse = preparation.finish();
  };
  parallel_for(from_file ? 2 : 1, [&](std::size_t task) {
    if (task == 0) blaming(read.document.at(from_file ? "initial.file" : "laser"), prepare);
    if (task == 1) read.samples.csv = to_csv(samples, read.equation);
  });
}

}  // namespace shortpulse::harness
