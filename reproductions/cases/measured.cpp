#include <algorithm>
#include <cmath>
#include <numbers>
#include <shortpulse/detail/parallel.hpp>
#include <shortpulse/waveform.hpp>
#include <tuple>

#include "cases/document.hpp"
#include "cases/readers.hpp"
#include "io/failure.hpp"
#include "io/limits.hpp"

namespace shortpulse::harness {
namespace {

constexpr double most_points = 4e6;

Pulse through(const Samples& samples) {
  return {holder_of(samples), samples.x, samples.components};
}

/// An envelope times its carrier, or the real part of that, at enough places to interpolate it.
Samples modulated(const Pulse& envelope, double carrier, double phase, bool complex) {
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

ColumnChoice read_choice(const Case& read) {
  ColumnChoice choice{.has_carrier = read.laboratory || read.document.has("initial.carrier")};
  if (const Value* columns = read.document.find("initial.columns")) {
    columns->allow_only(column_roles(read.equation));
    for (const Value& item : columns->items) {
      choice.named[item.name] =
          item.kind == Value::Kind::text ? item.text : std::to_string(item.whole(1, 10'000));
    }
  }
  return choice;
}

/// The run keeps the chosen columns as a plain file, which its copy of the case then names.
Samples read_file(Case& read, const std::filesystem::path& folder) {
  const Value& file = read.document.at("initial.file");
  for (const std::string& field : read.equation.fields) {
    if (read.document.has("initial." + field))
      file.refuse("stands in place of a formula; give one or the other");
  }
  const std::filesystem::path path = folder / file.string();
  std::string text;
  try {
    text = read_text(path, limits::sample_bytes);
  } catch (const InputError& error) {
    file.refuse(error.what());
  }
  Samples samples =
      parse_samples(std::move(text), path.string(), read.equation, read_choice(read), read.notes);
  if (samples.x.size() < 8)
    file.refuse(fmt::format("a pulse needs at least 8 samples, not {}", samples.x.size()));
  Value copy = Value::of(resolved_samples_name);
  copy.place = file.place;
  read.document.set("initial.file", copy);
  read.document.erase("initial.columns");
  return samples;
}

/// Samples on their way to a pulse. Their places are x, or femtoseconds in a physical case.
class Preparation {
 public:
  Preparation(Case& read, const Constants& constants, Samples samples)
      : read_(read), constants_(constants), samples_(std::move(samples)) {}

  void stretch() {
    const double factor = number("initial.x_scale").value_or(1);
    if (factor == 0) read_.document.at("initial.x_scale").refuse("must not be zero");
    samples_ =
        stretched(std::move(samples_), factor * (laboratory_ ? laboratory_->file_unit_fs : 1));
    if (factor != 1)
      note("x is multiplied by {:g}{}", factor, factor < 0 ? ", which reverses the pulse" : "");
    const Mesh mesh(samples_.x);
    const double usual = usual_spacing(samples_.x);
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
    const Value* wish = read_.document.find("initial.clean");
    if (wish == nullptr || !wish->boolean()) return;
    Trace trace{.measured = samples_};
    samples_ = cleaned(trace.measured, trace.cleaning);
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
    doubt(done.doubt, (gap_.left + gap_.right) / 2);
    read_.trace = std::move(trace);
  }

  void modulate() {
    const bool envelope = samples_.complex && !read_.equation.complex;
    std::optional<double> carrier = number("initial.carrier");
    if (laboratory_ && carrier) *carrier /= laboratory_->file_unit_fs;
    if (laboratory_ && !carrier && envelope) carrier = laboratory_->scales.carrier_per_fs();
    if (!carrier && envelope) {
      read_.document.at("initial.file")
          .refuse(read_.equation.name +
                  " is real, and these samples are complex or an "
                  "envelope; give initial.carrier, which may be 0, to take the real part");
    }
    if (!carrier) return;
    const Pulse slow = through(samples_);
    doubt(slow.uncertainty(), slow.least_certain());
    envelope_peak_ = slow.peak();
    samples_ =
        modulated(slow, *carrier, laboratory_ ? laboratory_->cep : 0, read_.equation.complex);
    if (from_file_)
      note("the samples are an envelope, with the carrier exp(i {:g} {})", *carrier,
           laboratory_ ? "time/fs" : "x");
  }

  Pulse finish() {
    if (laboratory_) go_against_time();
    Pulse pulse(read_.equation, samples_.x, samples_.components);
    doubt(pulse.uncertainty(),
          laboratory_ ? laboratory_->time_fs(pulse.least_certain(), 0) : pulse.least_certain());
    const double factor = scale_for(pulse);
    if (factor != 1) pulse = pulse.scaled(factor);
    if (factor != 1 && from_file_) {
      note("the field is multiplied by {:.6g} for its peak",
           laboratory_ ? laboratory_->scales.field(factor) : factor);
    }
    if (read_.trace) read_.noise = factor * read_.trace->cleaning.noise;
    const bool in_gap =
        doubted_place_ >= gap_.left && doubted_place_ <= gap_.right && gap_.left < gap_.right;
    read_.flaws.push_back(
        {factor * doubt_,
         in_gap ? fmt::format("the gap in the samples from {} to {} leaves the pulse there "
                              "uncertain by {:.1e}; fill it",
                              place(gap_.left), place(gap_.right), factor * doubt_)
                : fmt::format(
                      "the samples are too coarse or noisy: near {} they give the pulse only to "
                      "{:.1e}{}",
                      place(doubted_place_), factor * doubt_,
                      read_.trace ? "" : "; if they are a measurement, set initial.clean = true")});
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
  void doubt(double size, double at) {
    if (size > doubt_) std::tie(doubt_, doubted_place_) = std::pair(size, at);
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
          "{:g}; check laser.time_unit, and if they are an envelope, say so with "
          "columns = {{ x = 1, u_abs = 2 }}",
          laboratory_->scales.wavelength_um(wavenumber), laboratory_->scales.wavelength_um(1)));
    }
    if (!laboratory_->peak)
      return peak->positive(constants_) / laboratory_->scales.field(pulse.peak());
    if (peak != nullptr)
      note("initial.peak is not used, because laser.peak_w_per_cm2 sets the peak");
    if (envelope_peak_ > 0) return *laboratory_->peak / envelope_peak_;
    // Noise never settles, and the samples hold nothing finer than their own spacing.
    return *laboratory_->peak / waveform(pulse, {.most_samples = 8 * samples_.x.size()}).peak;
  }

  Case& read_;
  const Constants& constants_;
  Samples samples_;
  std::optional<Laboratory>& laboratory_ = read_.laboratory;
  bool from_file_ = read_.document.has("initial.file");
  Interval gap_;
  double doubt_ = 0, doubted_place_ = 0, envelope_peak_ = 0;
};

}  // namespace

Pulse read_samples(Case& read, const Constants& constants, const std::filesystem::path& folder) {
  const bool from_file = read.document.has("initial.file");
  const Samples samples =
      from_file ? read_file(read, folder)
                : laser_envelope(read.document.at("laser"), constants, read.laboratory->scales);
  std::optional<Pulse> pulse;
  const auto prepare = [&] {
    Preparation preparation(read, constants, samples);
    preparation.stretch();
    preparation.clean();
    preparation.modulate();
    pulse = preparation.finish();
  };
  parallel_for(from_file ? 2 : 1, [&](std::size_t task) {
    if (task == 0) blaming(read.document.at(from_file ? "initial.file" : "laser"), prepare);
    if (task == 1) read.samples = to_csv(samples, read.equation);
  });
  return *pulse;
}

}  // namespace shortpulse::harness
