// What the soliton formulas share: D = det(I + E C), with a constant matrix C and
// E = diag(exp(P_k y + s / P_k + phase_k)).
#pragma once

#include <shortpulse/exact.hpp>

namespace shortpulse::detail {

using Complex = std::complex<double>;

class Determinant {
 public:
  /// `coupling` is C, row after row.
  Determinant(ComplexList p, ComplexList phase, ComplexList coupling);

  /// Derivatives of ln D.
  struct Logarithm {
    Complex y, s, ys, ss;
  };
  /// Its lists are reused from call to call, so that boundary data cost no allocation.
  struct Value {
    Complex direction;  ///< D, divided by some positive number
    Logarithm log;
    ComplexList h, h_y, h_s;  ///< (I + E C)^-1 E b, and its derivatives
  };
  /// Each row is scaled by the larger of 1 and |E_k|, so nothing overflows. `b` may be empty.
  void evaluate(double y, double s, const std::vector<double>& b, Value& value) const;

 private:
  /// A Size of 0 stands for any.
  template <class Number, std::size_t Size>
  void evaluate_as(double y, double s, const std::vector<double>& b, Value& value) const;

  ComplexList p_, reciprocal_p_, phase_, coupling_;
  bool is_real_;
  bool has_conjugate_halves_ = false;  // so that each exponential serves two rows
};

/// Throws unless the p are finite and distinct, with positive real parts.
void require_wavenumbers(const ComplexList& p);
/// Throws unless `values` has one finite entry for each p and, if `real`, gives a real solution.
void require_matching(const ComplexList& p, const ComplexList& values, const char* name, bool real);

/// Fills in z, where the equation has one angle, from r = cos(c z) and c u_y = sin(c z).
void add_angle(const Equation& equation, Point& point);

}  // namespace shortpulse::detail
