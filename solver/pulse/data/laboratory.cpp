#include <cmath>
#include <numbers>
#include <shortpulse/laboratory.hpp>

#include "dg/core/require.hpp"

namespace shortpulse {

using detail::require;

namespace {

constexpr double turn = 2 * std::numbers::pi;
constexpr double light_um_per_fs = 0.299792458;

}  // namespace

Scales::Scales(const Medium& medium)
    : carrier_(turn * light_um_per_fs / medium.wavelength_um),
      length_(-2 / (medium.gvd_fs2_per_mm * carrier_ * carrier_)),
      // A micrometre for each millimetre is 1e-3, and a square metre is 1e4 square centimetres.
      intensity_(-1e-7 * light_um_per_fs * medium.gvd_fs2_per_mm * carrier_ /
                 (16 * medium.n2_m2_per_w)) {
  require(medium.wavelength_um > 0, "the wavelength must be positive");
  require(medium.gvd_fs2_per_mm < 0,
          "the dispersion must be anomalous, that is negative. The short "
          "pulse equation holds for a refractive index with n^2 = n0^2 - (wp / w)^2, which has no "
          "normal or zero dispersion");
  require(medium.n2_m2_per_w > 0, "the nonlinear index must be positive, since sp is focusing");
  for (const auto& [name, number] : {std::pair{"wavelength_um", &Medium::wavelength_um},
                                     {"gvd_fs2_per_mm", &Medium::gvd_fs2_per_mm},
                                     {"n2_m2_per_w", &Medium::n2_m2_per_w}}) {
    const double size = std::abs(medium.*number);
    require(size >= least_medium.*number && size <= most_medium.*number, name, " = ",
            medium.*number, " is absurd in this unit, where ", least_medium.*number, " to ",
            most_medium.*number, " make sense; check its unit");
  }
}

double Scales::third_order_fs3_per_mm() const { return 6 / (length_ * std::pow(carrier_, 3)); }

double Scales::soliton_w_per_cm2(double width_fs) const {
  return intensity_ * std::pow(4 / (carrier_ * width_fs), 2);
}

double Scales::field(double u) const { return u * std::sqrt(intensity_); }
double Scales::frequency_thz(double wavenumber) const { return 1e3 * wavenumber * carrier_ / turn; }

double Scales::wavelength_um(double wavenumber) const {
  return turn * light_um_per_fs / (wavenumber * carrier_);
}

}  // namespace shortpulse
