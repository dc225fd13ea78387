#pragma once

namespace shortpulse {

/// A Kerr medium, at the wavelength of the pulse's carrier.
struct Medium {
  double wavelength_um = 0;
  double gvd_fs2_per_mm = 0;  ///< the group-velocity dispersion, which must be negative
  double n2_m2_per_w = 0;     ///< the nonlinear index
};

/// The sizes between which the numbers of any real medium lie.
inline constexpr Medium least_medium{0.01, 1e-4, 1e-27};
inline constexpr Medium most_medium{3e4, 1e12, 1e-10};

/// What `sp` means in a medium; docs/laboratory.md has the formulas. A delay is the time behind the
/// carrier's group delay, and a field is scaled so that the square of its envelope is the
/// intensity.
class Scales {
 public:
  /// Throws InvalidArgument for a medium that `sp` does not describe, with the reason.
  explicit Scales(const Medium& medium);

  /// The angular frequency for which the wavenumber in x is 1, in radians per femtosecond.
  [[nodiscard]] double carrier_per_fs() const { return carrier_; }
  /// The distance in which t grows by 1.
  [[nodiscard]] double length_mm() const { return length_; }
  /// The intensity at which the envelope of u is 1.
  [[nodiscard]] double intensity_w_per_cm2() const { return intensity_; }
  /// The third-order dispersion that the model implies.
  [[nodiscard]] double third_order_fs3_per_mm() const;
  /// The peak intensity at which a field with the envelope sech(delay / width_fs) is a soliton.
  [[nodiscard]] double soliton_w_per_cm2(double width_fs) const;

  /// x runs against time, so the right end of a profile is the pulse's leading edge.
  [[nodiscard]] double x(double delay_fs, double t) const { return -carrier_ * delay_fs - t; }
  [[nodiscard]] double delay_fs(double x, double t) const { return -(x + t) / carrier_; }
  /// In the square root of W/cm^2.
  [[nodiscard]] double field(double u) const;
  [[nodiscard]] double frequency_thz(double wavenumber) const;
  [[nodiscard]] double wavelength_um(double wavenumber) const;

 private:
  double carrier_, length_, intensity_;
};

}  // namespace shortpulse
