#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <shortpulse/field.hpp>
#include <shortpulse/problem.hpp>
#include <vector>

namespace shortpulse {

/// A shape that takes many places at once, for callers to whom each call is dear.
struct BatchShape {
  explicit BatchShape(std::function<std::vector<Components>(const std::vector<double>& x)> given)
      : at(std::move(given)) {}
  std::function<std::vector<Components>(const std::vector<double>& x)> at;
};

/// An initial pulse q(x), held as a piecewise polynomial of high degree. It is zero outside the
/// interval on which it was given. All members throw InvalidArgument for unusable data.
class Pulse {
 public:
  /// Fits `shape` on [left, right], to round-off where it is smooth. `shape` is not kept. It is
  /// first sampled at 4352 places, so name as `landmarks` the places of anything narrower than that
  /// shows.
  Pulse(Equation equation, const std::function<Components(double x)>& shape, double left,
        double right, const std::vector<double>& landmarks = {});
  Pulse(Equation equation, const BatchShape& shape, double left, double right,
        const std::vector<double>& landmarks = {});
  /// Interpolates samples[component][i], given at eight or more increasing x[i]. The degree falls
  /// wherever a gap, an end or noise would make a high one overshoot.
  Pulse(Equation equation, const std::vector<double>& x, const Matrix& samples);

  [[nodiscard]] const Equation& equation() const { return equation_; }
  [[nodiscard]] Components operator()(double x) const;
  [[nodiscard]] double left() const { return shape_->front().mesh().left(); }
  [[nodiscard]] double right() const { return shape_->front().mesh().right(); }
  /// An estimate of how far the fit is from the pulse meant: large for coarse or noisy samples.
  [[nodiscard]] double uncertainty() const { return uncertainty_; }
  /// The x at which it is least certain.
  [[nodiscard]] double least_certain() const { return least_certain_; }
  /// The largest modulus of any field.
  [[nodiscard]] double peak() const { return peak_; }
  /// A typical wavenumber: the integral of |q_x| over that of |q|. It is 0 for the zero pulse.
  [[nodiscard]] double wavenumber() const { return wavenumber_; }
  [[nodiscard]] Pulse scaled(double factor) const;
  /// The same pulse, which does not jump to zero at its ends but falls to it over `length` beyond.
  [[nodiscard]] Pulse continued(double length) const;
  /// Samples of one period, with or without its last point, interpolated around it. They may be up
  /// to three spacings short of it. Any other pulse is returned as it is.
  [[nodiscard]] Pulse wrapped(Interval period) const;
  /// Whether its pieces are still the intervals between the samples that it was made from.
  [[nodiscard]] bool is_sampled() const { return spacing_ > 0; }

  /// The cells in which it is held, cut or extended to [left, right]. Collocation misses nothing of
  /// a problem that has these as its mesh.
  [[nodiscard]] Mesh pieces(double left, double right) const;
  /// A left end that all but `share` of the energy stays within until time `end`, by its spectrum.
  /// Waves over 30 times longer than is typical, and so 900 times faster, are not provided for.
  [[nodiscard]] double reach(double end, double share) const;

  /// The left end of a domain for a run to `end`. It keeps all but a share of the energy that suits
  /// the accuracy and the noise, or less where the run would be very long.
  [[nodiscard]] double left_end(double end, double accuracy, double noise = 0) const;
  /// About the largest modulus of any field at x, or to the right of it.
  [[nodiscard]] double size_beyond(double x) const;

  /// The problem for `route` on the part [left, right] of the x axis, with cells of equal width
  /// in y. It is periodic on the direct route; otherwise the field is zero to the right.
  [[nodiscard]] Problem problem(Route route, double left, double right, std::size_t cells) const;
  /// The same, with the cell edges at the given x.
  [[nodiscard]] Problem problem(Route route, const Mesh& mesh_in_x) const;

 private:
  void measure();

  Equation equation_;
  std::shared_ptr<const std::vector<Field>> shape_;
  double uncertainty_ = 0;
  double least_certain_ = 0;
  double peak_ = 0;
  double wavenumber_ = 0;
  double spacing_ = 0;  // the usual one between its samples
};

/// Between neighbours among two or more rising places.
double median_spacing(const std::vector<double>& x);

/// The interval outside which `shape` is negligible for an accuracy. It is searched for on every
/// scale around each landmark, out to 1e7. An end at which it does not die away is infinite. There
/// is none if it is zero everywhere.
std::optional<Interval> support_of(const std::function<Components(double x)>& shape,
                                   double accuracy, const std::vector<double>& landmarks = {0});
/// The same, which looks ten times as densely.
std::optional<Interval> support_of(const BatchShape& shape, double accuracy,
                                   const std::vector<double>& landmarks = {0});

/// A warning with the size and the place of what `shape` holds to the right of a domain, where the
/// field is taken as zero. There is none if that is negligible for the accuracy, or is only the
/// tail of a pulse that the domain cuts, which is a flaw of its own.
std::optional<std::string> left_out_beyond(double right, const Equation& equation,
                                           const BatchShape& shape, double accuracy,
                                           std::vector<double> landmarks = {0});

}  // namespace shortpulse
