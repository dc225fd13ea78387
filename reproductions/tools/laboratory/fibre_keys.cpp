// The quantities in which fibre optics is usually given. They are not keys, since most need the
// mode's area; each is refused with its conversion.
#include <numbers>

#include "common/io/failure.hpp"
#include "tools/laboratory/laboratory.hpp"

namespace shortpulse::harness {
namespace {

constexpr double typical_area_um2 = 80;

/// A key's size in the usual unit, if its name ends in one that is known.
std::optional<double> in_usual_unit(const Value& key, const Constants& constants,
                                    const std::map<std::string, double>& endings) {
  for (const auto& [ending, size] : endings) {
    if (key.name.ends_with(ending)) return size * key.real(constants);
  }
  return std::nullopt;
}

bool mentions(const Value* key, const char* word) {
  return key->name.find(word) != std::string::npos;
}

bool is_area(const Value* key) {
  return mentions(key, "area") || mentions(key, "aeff") || mentions(key, "a_eff");
}

void refuse_if_convertible(const Value* key, double area, const Value& document,
                           const Constants& constants) {
  const auto number = [&](const char* name) {
    return document.has(name) ? document.at(name).real(constants) : NAN;
  };
  const double wavelength = number("medium.wavelength_um");
  const auto refuse = [&](const char* formula, const char* in_its_place, double factor,
                          bool needs_area, const std::map<std::string, double>& endings) {
    const double value = factor * in_usual_unit(*key, constants, endings).value_or(NAN);
    std::string text = fmt::format("is not a key; convert it by {}", formula);
    if (std::isfinite(value)) {
      text += fmt::format(". {} {} = {:.6g}",
                          needs_area ? fmt::format("If A = {:g} um^2, write", area) : "Write",
                          in_its_place, value);
    }
    key->refuse(text);
  };
  if (key->name == "d" || key->name.starts_with("d_") || key->name.starts_with("dispersion")) {
    refuse("beta2 = -D lambda^2 / (2 pi c)", "gvd_fs2_per_mm",
           -wavelength * wavelength / (2 * std::numbers::pi * 0.299792458), false,
           {{"nm_km", 1}, {"nm_per_km", 1}});
  }
  if (key->name.starts_with("beta"))
    refuse("1 ps^2/km = 1 fs^2/mm", "gvd_fs2_per_mm", 1, false,
           {{"ps2_per_km", 1}, {"ps2_km", 1}, {"ps2_per_m", 1e3}});
  if (key->name.starts_with("gamma")) {
    refuse("n2 = gamma lambda A / (2 pi), with the mode's area A", "n2_m2_per_w",
           1e-21 * wavelength * area / (2 * std::numbers::pi), true,
           {{"w_km", 1}, {"w_per_km", 1}, {"w_m", 1e3}, {"w_per_m", 1e3}});
  }
  if (mentions(key, "power") && !mentions(key, "av"))
    refuse("I = P / A, with the mode's area A", "peak_w_per_cm2", 1e8 / area, true,
           {{"_w", 1}, {"_kw", 1e3}});
  if (mentions(key, "energy") || mentions(key, "power")) {
    const bool sech = lower(document.string_or("laser.shape", "")) == "sech";
    const double form = sech ? std::asinh(1) : 2 * std::sqrt(std::numbers::ln2 / std::numbers::pi);
    refuse(
        "I = 0.881 E / (fwhm A) for a sech, or 0.939 for a Gaussian, with one pulse's energy E "
        "and the mode's area A",
        "peak_w_per_cm2", 1e14 * form / (number("laser.fwhm_fs") * area), true,
        {{"_pj", 1e-3}, {"_nj", 1}, {"_uj", 1e3}});
  }
}

}  // namespace

void refuse_fibre_keys(const Value& document, const Constants& constants) {
  std::vector<const Value*> keys;
  for (const char* table : {"medium", "laser"}) {
    if (!document.has(table)) continue;
    for (const Value& item : document.at(table).items) keys.push_back(&item);
  }
  double area = typical_area_um2;
  for (const Value* key : keys) {
    if (is_area(key)) area = in_usual_unit(*key, constants, {{"um2", 1}}).value_or(area);
  }
  for (const Value* key : keys) refuse_if_convertible(key, area, document, constants);
  for (const Value* key : keys) {
    if (is_area(key)) key->refuse("is not a key, since the case gives intensities; leave it out");
  }
}

}  // namespace shortpulse::harness
