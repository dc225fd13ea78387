// Sine-Gordon solitons: c z = 4 arg F. Hirota's sum over all subsets of the solitons is the
// expansion of F = det(I + E C), with E_j = i c_j exp(xi_j) and C_jl = 2 p_j / (p_j + p_l).
#include <cmath>
#include <limits>
#include <numbers>

#include "dg/core/algebra.hpp"
#include "dg/core/require.hpp"
#include "dg/exact/determinant.hpp"

namespace shortpulse {

using namespace detail;
using std::numbers::pi;

namespace {

double nearest_turn(double angle, double guess) {
  return guess + std::remainder(angle - guess, 2 * pi);
}

class Tau {
 public:
  Tau(const ComplexList& p, const ComplexList& c, double s0)
      : p_(p), phase_(phases(p, c, s0)), determinant_(p, phase_, cauchy(p)) {
    for (std::size_t j = 0; j < p.size(); ++j) {
      if (p[j].imag() == 0) middle_arg_ += std::copysign(pi / 4, c[j].real());
      total_rate_ += p[j].real();
      for (std::size_t l = 0; l < j; ++l) {
        reach_ += 2 * std::abs(std::log(std::abs((p[j] - p[l]) / (p[j] + p[l]))));
      }
    }
  }

  /// Fills `value`, and returns the branch of arg F that is continuous and 0 at the far left.
  double evaluate(double y, double s, Determinant::Value& value) const {
    const double guess = p_.size() <= 2 ? middle_arg_ : arg_just_left_of(y, s, value);
    determinant_.evaluate(y, s, {}, value);
    return nearest_turn(std::arg(value.direction), guess);
  }

 private:
  static ComplexList phases(const ComplexList& p, const ComplexList& c, double s0) {
    ComplexList list;
    for (std::size_t j = 0; j < p.size(); ++j) {
      require(c[j] != 0.0, "a soliton's amplitude c cannot be zero");
      list.push_back(std::log(Complex(0, 1) * c[j]) - s0 / p[j]);
    }
    return list;
  }

  static ComplexList cauchy(const ComplexList& p) {
    ComplexList matrix;
    for (const Complex& row : p) {
      for (const Complex& column : p) matrix.push_back(2.0 * row / (row + column));
    }
    return matrix;
  }

  /// Follows arg F across the solitons. Its slope is at most total_rate_ / 2, so no step turns it
  /// by more than 2.
  double arg_just_left_of(double y, double s, Determinant::Value& value) const {
    double first = std::numeric_limits<double>::max();
    double last = -first;
    for (std::size_t j = 0; j < p_.size(); ++j) {
      const double offset = (s / p_[j] + phase_[j]).real();
      first = std::min(first, (-reach_ - offset) / p_[j].real());
      last = std::max(last, (reach_ - offset) / p_[j].real());
    }
    const double step = 4 / total_rate_;
    require((last - first) / step < 1e6, "the solitons' widths differ too much to follow z");
    double arg = 0;
    for (int i = 0; first + i * step < std::min(y, last + step); ++i) {
      determinant_.evaluate(first + i * step, s, {}, value);
      arg = nearest_turn(std::arg(value.direction), arg);
    }
    return arg;
  }

  ComplexList p_, phase_;
  Determinant determinant_;
  double middle_arg_ = 0;  // with two solitons at most, arg F stays within pi of this
  double total_rate_ = 0;
  double reach_ = 4;  // beyond this exponent, shifts included, a soliton no longer turns F
};

}  // namespace

Solution sg_soliton(const Equation& equation, const SineGordonSolitons& parameters) {
  equation.validate();
  require(equation.has(Route::sine_gordon), equation.name, " has no sine-Gordon form");
  require(std::isfinite(parameters.s0), "s0 must be finite");
  require_wavenumbers(parameters.p);
  require_matching(parameters.p, parameters.c, "c", true);
  std::vector<Tau> taus{Tau(parameters.p, parameters.c, parameters.s0)};
  if (equation.components() == 2) {
    require_matching(parameters.p, parameters.c_tilde, "c_tilde", true);
    taus.emplace_back(parameters.p, parameters.c_tilde, parameters.s0);
  } else {
    require(equation.components() == 1 && parameters.c_tilde.empty(),
            "only an equation with two angles takes c_tilde");
  }
  const double scale = 4.0 / equation.c;
  return {equation, [taus, scale, to_fields = inverse(equation.angles)](double y, double s) {
            thread_local Determinant::Value value;
            const double share = scale / static_cast<double>(taus.size());
            Point point{.x = y};
            for (std::size_t a = 0; a < taus.size(); ++a) {
              point.z[a] = scale * taus[a].evaluate(y, s, value);
              point.z_y[a] = scale * value.log.y.imag();
              point.q[a] = scale * value.log.s.imag();
              point.q_y[a] = scale * value.log.ys.imag();
              point.q_s[a] = scale * value.log.ss.imag();
              point.x -= share * value.log.s.real();
              point.rho -= share * value.log.ys.real();
            }
            for (Components* q : {&point.q, &point.q_y, &point.q_s}) *q = multiply(to_fields, *q);
            return point;
          }};
}

}  // namespace shortpulse
