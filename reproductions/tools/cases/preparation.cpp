// Samples on their way to a pulse: stretched, cleaned, modulated and scaled.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <shortpulse/parallel.hpp>
#include <shortpulse/waveform.hpp>

#include "tools/cases/draft.hpp"

namespace shortpulse::harness {
namespace {

void stretch(Draft& draft) {
  const double factor = draft.number("initial.x_scale").value_or(1);
  if (factor == 0) draft.read.document.at("initial.x_scale").refuse("must not be zero");
  draft.samples = stretched(std::move(draft.samples),
                            factor * (draft.laboratory ? draft.laboratory->file_unit_fs : 1));
  if (factor != 1)
    draft.note("x is multiplied by {:g}{}", factor, factor < 0 ? ", which reverses the pulse" : "");
  const Mesh mesh(draft.samples.x);
  const double usual = median_spacing(draft.samples.x);
  for (std::size_t j = 0; j < mesh.cells(); ++j) {
    const double beside =
        std::min(mesh.width(j == 0 ? 1 : j - 1), mesh.width(std::min(j + 1, mesh.cells() - 1)));
    if (mesh.width(j) < 3.5 * std::max(beside, usual) ||
        mesh.width(j) <= draft.gap.right - draft.gap.left)
      continue;
    draft.gap = {draft.samples.x[j], draft.samples.x[j + 1]};
  }
  if (draft.gap.left < draft.gap.right)
    draft.note("the samples have a gap from {} to {}, which is bridged",
               draft.place(draft.gap.left), draft.place(draft.gap.right));
}

/// One for each real component, or for each intensity; or none.
std::vector<double> given_offsets(const Draft& draft) {
  const Value* key = draft.read.document.find("initial.offset");
  if (key == nullptr) return {};
  const bool of_intensity = !draft.samples.intensities.empty();
  if (of_intensity && !wants_cleaning(draft.read))
    key->refuse("is taken off an intensity only by cleaning; set initial.clean = true");
  const std::size_t count =
      (of_intensity ? draft.samples.intensities : draft.samples.components).size();
  std::vector<double> offsets =
      key->items.empty() ? std::vector{key->real(draft.constants)} : key->reals(draft.constants);
  if (offsets.size() != count) {
    key->refuse(fmt::format("needs {}, one for each {} of the samples, and has {}", count,
                            of_intensity ? "intensity" : "real or imaginary part", offsets.size()));
  }
  return offsets;
}

void clean(Draft& draft) {
  const std::vector<double> offsets = given_offsets(draft);
  if (!wants_cleaning(draft.read)) {
    for (std::size_t a = 0; a < offsets.size(); ++a) {
      for (double& value : draft.samples.components[a]) value -= offsets[a];
    }
    return;
  }
  Trace trace{.measured = draft.samples};
  draft.samples = cleaned(trace.measured, trace.cleaning, offsets);
  trace.clean = draft.samples;
  const Cleaning& done = trace.cleaning;
  draft.note("cleaning takes off an offset of {:.4g}, and noise of {:.2g}, in the file's units",
             fmt::join(done.offsets, ", "), done.noise);
  const double per_unit = draft.laboratory ? 500 / std::numbers::pi : 1;
  draft.note("cleaning keeps {} {:.4g} to {:.4g}{}, and fades the ends beyond {} and {}",
             draft.laboratory ? "the frequencies" : "the wavenumbers",
             done.lowest_wavenumber * per_unit, done.highest_wavenumber * per_unit,
             draft.laboratory ? " THz" : "", draft.place(done.first_kept),
             draft.place(done.last_kept));
  if (done.largest_change > 6 * done.noise) {
    draft.note(
        "cleaning changes a sample at {} by {:.2g}, which is more than noise; see samples.png",
        draft.place(done.most_changed), done.largest_change);
  }
  if (done.doubt_of_offset > 0) {
    draft.read.warnings.push_back(fmt::format(
        "the samples end before the pulse does, so an offset of up to {:.2g} cannot be told from "
        "its tails, and is counted in the data's uncertainty; give the baseline as "
        "initial.offset, or a longer stretch, over which they level off",
        done.doubt_of_offset));
  }
  draft.doubt(done.doubt, done.doubted);
  draft.read.samples.trace = std::move(trace);
}

void go_against_time(Draft& draft) {
  const double middle = (draft.samples.x.front() + draft.samples.x.back()) / 2;
  if (std::abs(middle) > draft.samples.x.back() - draft.samples.x.front()) {
    draft.laboratory->origin_fs = std::round(middle);
    draft.note("results keep the file's clock, on which x = 0 is {:.0f} fs",
               draft.laboratory->origin_fs);
  }
  const auto is_off_the_clock = [&](double time) {
    return std::abs(time) < std::abs(draft.laboratory->origin_fs) / 100;
  };
  if (std::ranges::any_of(draft.laboratory->probes_fs, is_off_the_clock))
    draft.note("output.probes_fs are on that clock too, and some are far from the pulse");
  for (double& time : draft.samples.x) time -= draft.laboratory->origin_fs;
  draft.samples = stretched(std::move(draft.samples), draft.laboratory->scales.x(1, 0));
}

double scale_for(Draft& draft, const Pulse& pulse) {
  const Value* peak = draft.read.document.find("initial.peak");
  if (!draft.from_file) return *draft.laboratory->peak;
  if ((!draft.laboratory && peak == nullptr) || pulse.peak() == 0) return 1;
  if (!draft.laboratory) return peak->positive(draft.constants) / pulse.peak();

  const double wavenumber = pulse.wavenumber();
  if (wavenumber < 0.05 || wavenumber > 200) {
    throw InvalidArgument(fmt::format(
        "the samples have a wavelength of about {:.2g} um, which is absurd beside the medium's "
        "{:g}; check laser.time_unit",
        draft.laboratory->scales.wavelength_um(wavenumber),
        draft.laboratory->scales.wavelength_um(1)));
  }
  if (draft.is_absolute) {
    draft.note("the field keeps the size that the file gives it");
    return 1 / draft.laboratory->scales.field(1);
  }
  if (!draft.laboratory->peak)
    return peak->positive(draft.constants) / draft.laboratory->scales.field(pulse.peak());
  if (peak != nullptr)
    draft.note("initial.peak is not used, because laser.peak_w_per_cm2 sets the peak");
  if (draft.envelope_peak > 0) return *draft.laboratory->peak / draft.envelope_peak;
  // Noise never settles, and the samples hold nothing finer than their own spacing.
  return *draft.laboratory->peak /
         waveform(pulse, {.most_samples = 8 * draft.samples.x.size()}).peak;
}

Pulse finish(Draft& draft) {
  if (draft.laboratory) go_against_time(draft);
  Pulse pulse = draft.wrapped({draft.read.equation, draft.samples.x, draft.samples.components});
  draft.doubt(pulse.uncertainty(), draft.laboratory
                                       ? draft.laboratory->time_fs(pulse.least_certain(), 0)
                                       : pulse.least_certain());
  const double factor = scale_for(draft, pulse);
  if (factor != 1) pulse = pulse.scaled(factor);
  if (factor != 1 && draft.from_file && !draft.is_absolute) {
    draft.note("the field is multiplied by {:.6g} for its peak",
               draft.laboratory ? draft.laboratory->scales.field(factor) : factor);
  }
  if (draft.read.samples.trace) {
    const Cleaning& done = draft.read.samples.trace->cleaning;
    draft.read.samples.noise = factor * done.noise * done.in_field;
    draft.read.samples.kept_noise = factor * done.kept_noise;
    draft.read.samples.uncertainty = factor * done.uncertainty;
  }
  // A phase that was filled in is taken as cleaning is: the accuracy refers to the pulse so made.
  draft.read.samples.uncertainty += 2 * factor * draft.unphased;
  if (!draft.from_file) {
    draft.read.samples.fit = {factor * draft.uncertainty,
                              fmt::format("the shape is held only to {:.1e}; ask for less accuracy",
                                          factor * draft.uncertainty)};
    return pulse;
  }
  const bool in_gap = draft.doubted_place >= draft.gap.left &&
                      draft.doubted_place <= draft.gap.right && draft.gap.left < draft.gap.right;
  draft.read.samples.fit = {
      factor * draft.uncertainty,
      in_gap
          ? fmt::format("the gap in the samples from {} to {} leaves the pulse there "
                        "uncertain by {:.1e}; fill it",
                        draft.place(draft.gap.left), draft.place(draft.gap.right),
                        factor * draft.uncertainty)
          : fmt::format("the samples are too coarse or noisy: near {} they give the pulse only to "
                        "{:.1e}{}",
                        draft.place(draft.doubted_place), factor * draft.uncertainty,
                        draft.read.samples.trace
                            ? ""
                            : "; if they are a measurement, set initial.clean = true")};
  return pulse;
}

}  // namespace

void read_samples(UserCase& read, const Constants& constants, const std::filesystem::path& folder) {
  const bool from_file = read.document.has("initial.file");
  const Samples samples =
      from_file ? read_sample_file(read, folder)
                : laser_envelope(read.document.at("laser"), constants, read.laboratory->scales);
  const auto prepare = [&] {
    Draft draft{read, constants, samples};
    stretch(draft);
    clean(draft);
    modulate(draft);
    read.samples.pulse = finish(draft);
  };
  parallel_for(from_file ? 2 : 1, [&](std::size_t task) {
    if (task == 0) blaming(read.document.at(from_file ? "initial.file" : "laser"), prepare);
    if (task == 1) read.samples.csv = to_csv(samples, read.equation);
  });
}

}  // namespace shortpulse::harness
