#include "tools/laboratory/laboratory.hpp"

#include <bit>
#include <cmath>
#include <numbers>
#include <shortpulse/fourier.hpp>

#include "common/cases/document.hpp"
#include "common/cases/numbers.hpp"
#include "common/io/failure.hpp"
#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

using std::numbers::pi;

/// Another unit in which a number may have been meant, and its size in the right one.
struct OtherUnit {
  const char* unit;
  double factor;
};

/// Refuses a number other than 0 whose size is not between `least` and `most`.
double plausible(const Value& value, const Constants& constants, double least, double most,
                 const std::vector<OtherUnit>& others) {
  const double number = value.real(constants);
  const auto fits = [&](double candidate) {
    return std::abs(candidate) >= least && std::abs(candidate) <= most;
  };
  if (number == 0 || fits(number)) return number;
  std::string likely = "check its unit";
  for (const OtherUnit& other : others) {
    if (!fits(number * other.factor)) continue;
    likely = fmt::format("if it is in {}, write {:g}", other.unit, number * other.factor);
    break;
  }
  value.refuse(fmt::format("{:g} is absurd in this unit, where {:.3g} to {:.3g} make sense; {}",
                           number, least, most, likely));
}

Medium read_medium(const Value& medium, const Constants& constants) {
  medium.allow_only({"wavelength_um", "gvd_fs2_per_mm", "n2_m2_per_w", "length_mm"});
  if (const Value* length = medium.find("length_mm"))
    plausible(*length, constants, 1e-6, 1e9, {{"metres", 1e3}});
  return {
      plausible(medium.at("wavelength_um"), constants, least_medium.wavelength_um,
                most_medium.wavelength_um, {{"metres", 1e6}, {"nanometres", 1e-3}}),
      plausible(medium.at("gvd_fs2_per_mm"), constants, least_medium.gvd_fs2_per_mm,
                most_medium.gvd_fs2_per_mm, {{"s^2/m", 1e27}}),
      plausible(medium.at("n2_m2_per_w"), constants, least_medium.n2_m2_per_w,
                most_medium.n2_m2_per_w,
                {{"units of 1e-20 m^2/W, and is not a fibre's gamma", 1e-20}, {"cm^2/W", 1e-4}})};
}

double read_intensity(const Value& peak, const Constants& constants, const Medium& medium) {
  const double intensity = peak.positive(constants);
  const double index_change = 1e4 * intensity * medium.n2_m2_per_w;
  if (index_change > 0.1) {
    peak.refuse(
        fmt::format("would change the refractive index by {:.2g}, which is absurd for a Kerr "
                    "medium; if it is in W/m^2, write {:g}; if n2_m2_per_w is in cm^2/W, write "
                    "{:g} there",
                    index_change, intensity / 1e4, medium.n2_m2_per_w / 1e4));
  }
  return intensity;
}

void read_laser(Laboratory& laboratory, const Value& document, const Constants& constants,
                const Medium& medium) {
  const bool from_file = document.has("initial.file");
  if (from_file && !document.has("laser")) return;  // the file's headings may say all
  const Value& laser = document.at("laser");
  if (from_file) {
    laser.allow_only({"peak_w_per_cm2", "time_unit", "cep"});
    if (const Value* unit = laser.find("time_unit"))
      laboratory.file_unit_fs =
          unit_named(unit->choice({"as", "fs", "ps", "ns", "us", "ms", "s"})).size;
  } else {
    laser.allow_only({"shape", "fwhm_fs", "peak_w_per_cm2", "cep", "gdd_fs2"});
    if (document.has("initial"))
      document.at("initial").refuse(
          "needs a file when the case has [laser]; or leave out one of the two");
  }
  if (laser.has("cep")) laboratory.cep = laser.at("cep").real(constants);
  if (from_file && !laser.has("peak_w_per_cm2")) return;
  const double intensity = read_intensity(laser.at("peak_w_per_cm2"), constants, medium);
  laboratory.peak = std::sqrt(intensity / laboratory.scales.intensity_w_per_cm2());
}

}  // namespace

std::optional<Laboratory> read_laboratory(const Value& document, const Constants& constants,
                                          Names& notes) {
  if (!document.has("medium")) {
    for (const char* key : {"laser", "output.probes_fs", "output.distances_mm"}) {
      if (document.has(key))
        document.at(key).refuse("has physical units, so the case needs a [medium]");
    }
    return std::nullopt;
  }
  if (document.at("equation").text != "sp")
    document.at("equation").refuse("must be sp in a case with a [medium]");
  const Medium medium = read_medium(document.at("medium"), constants);
  Laboratory laboratory{blaming(document.at("medium"), [&] { return Scales(medium); })};
  if (document.has("initial.file") || !document.has("initial") || document.has("laser"))
    read_laser(laboratory, document, constants, medium);
  if (const Value* probes = document.find("output.probes_fs"))
    laboratory.probes_fs = read_numbers(*probes, constants, limits::probes);

  const Scales& scales = laboratory.scales;
  notes.push_back(
      fmt::format("the scales: t = 1 is {:.6g} mm; x = 1 is {:.6g} fs, and runs against time; u = "
                  "1 is {:.6g} W/cm^2",
                  scales.length_mm(), 1 / scales.carrier_per_fs(), scales.intensity_w_per_cm2()));
  notes.push_back(fmt::format(
      "the model implies a third-order dispersion of {:.4g} fs^3/mm; compare it with your medium's",
      scales.third_order_fs3_per_mm()));
  return laboratory;
}

Samples laser_envelope(const Value& laser, const Constants& constants, const Scales& scales) {
  const bool sech = laser.at("shape").choice({"sech", "gaussian"}) == "sech";
  const double cycle = 2 * pi / scales.carrier_per_fs();
  const Value& duration = laser.at("fwhm_fs");
  if (const double given = duration.positive(constants);
      given > 1 && given < cycle / 10 && scales.wavelength_um(1) > 100) {
    duration.refuse(
        fmt::format("{:g} is absurd beside a cycle of {:.4g} fs; if wavelength_um is in "
                    "nanometres, write {:g} there",
                    given, cycle, scales.wavelength_um(1) / 1e3));
  }
  const double fwhm = plausible(duration, constants, cycle / 10, 2000 * cycle,
                                {{"seconds", 1e15}, {"picoseconds", 1e3}});
  const double width = fwhm / (2 * (sech ? std::asinh(1) : std::sqrt(std::numbers::ln2)));
  const double gdd = laser.has("gdd_fs2")
                         ? plausible(laser.at("gdd_fs2"), constants, 1e-5 * width,
                                     200 * width * width, {{"s^2", 1e30}, {"ps^2", 1e6}})
                         : 0;

  // The envelope falls to 1e-12 within this many widths, and its spectrum within as many over one.
  const double reach = (sech ? 29 : 7.5) * width + (sech ? 18.5 : 7.5) * std::abs(gdd) / width;
  const double step = width / (gdd == 0 ? 16 : 32);
  const auto half = static_cast<std::size_t>(reach / step);
  Signal signal(std::bit_ceil(2 * half + 2));
  const auto delay = [&](std::size_t j) {
    return (static_cast<double>(j) - static_cast<double>(half)) * step;
  };
  for (std::size_t j = 0; j <= 2 * half; ++j) {
    signal[j] =
        sech ? 1 / std::cosh(delay(j) / width) : std::exp(-std::pow(delay(j) / width, 2) / 2);
  }
  signal = spectrum_of(signal);
  for (std::size_t k = 0; k < signal.size(); ++k) {
    signal[k] *=
        std::polar(1.0, -gdd / 2 * std::pow(2 * pi * cycles_of(k, signal.size()) / step, 2));
  }
  signal = signal_of(signal);
  Samples samples{.components = Matrix(2), .complex = true};
  for (std::size_t j = 0; j <= 2 * half; ++j) {
    samples.x.push_back(delay(j));
    samples.components[0].push_back(signal[j].real());
    samples.components[1].push_back(signal[j].imag());
  }
  return samples;
}

}  // namespace shortpulse::harness
