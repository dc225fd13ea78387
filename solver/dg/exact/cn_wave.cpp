// The periodic wave u = (2 kappa / a) cn(a y - s / a), with modulus kappa.
#include <boost/math/special_functions/ellint_1.hpp>
#include <boost/math/special_functions/ellint_2.hpp>
#include <boost/math/special_functions/jacobi_elliptic.hpp>
#include <cmath>

#include "dg/core/require.hpp"
#include "dg/exact/determinant.hpp"

namespace shortpulse {

using namespace detail;

// By default Boost.Math works in long double, which is several times slower.
using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

Solution cn_wave(const Equation& equation, const CnWave& parameters) {
  const double k = parameters.kappa;
  const double a = parameters.a;
  require(equation.has(Route::direct), "the cn wave solves sp, not ", equation.name);
  require(k > 0 && k < 1, "the cn wave needs 0 < kappa < 1");
  require(std::isnormal(a * a) && a > 0, "the cn wave needs a finite a > 0");
  const double complete_k = boost::math::ellint_1(k);
  const double complete_e = boost::math::ellint_2(k);

  const auto at = [=](double y, double s) {
    const double eta = a * y - s / a;
    // Within half a period of 0, the amplitude is the principal angle of (cn, sn).
    const double halves = std::round(eta / (2 * complete_k));
    double cn = 0;
    double* const no_dn = nullptr;  // Boost's dn is inaccurate near odd multiples of K
    const double sn =
        boost::math::jacobi_elliptic(k, eta - 2 * complete_k * halves, &cn, no_dn, InDouble());
    const double dn = std::sqrt((1 - k) * (1 + k) + k * k * cn * cn);
    const double epsilon =
        boost::math::ellint_2(k, std::atan2(sn, cn), InDouble()) + 2 * complete_e * halves;
    const double sign = std::fmod(halves, 2) == 0 ? 1 : -1;
    Point point{.x = (1 - 2 * k * k) / (a * a) * s + (2 * epsilon - eta) / a,
                .rho = 2 * dn * dn - 1,
                .q = {sign * 2 * k / a * cn},
                .q_y = {-sign * 2 * k * sn * dn}};
    point.q_s[0] = -point.q_y[0] / (a * a);
    add_angle(equation, point);
    point.z_y[0] = -a * a * point.q[0];
    return point;
  };
  return {equation, at, 4 * complete_k / a, 4 * std::abs(2 * complete_e - complete_k) / a};
}

}  // namespace shortpulse
