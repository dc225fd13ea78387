#include "suite/substitution/residuals.hpp"

#include <numbers>

namespace shortpulse::harness {
namespace {

Surface difference(const Surface& f, double dy, double ds) {
  return [=](double y, double s) {
    const auto span = [&](int n) { return f(y + n * dy, s + n * ds) - f(y - n * dy, s - n * ds); };
    return (45. * span(1) - 9. * span(2) + span(3)) / (60 * (dy + ds));
  };
}

Surface product(const Surface& f, const Surface& g) {
  return [=](double y, double s) { return f(y, s) * g(y, s); };
}

Surface of_point(const Solution& solution, const std::function<double(const Point&)>& part) {
  return [=](double y, double s) { return part(solution.at(y, s)); };
}

Surface field_of(const Solution& solution, std::size_t field) {
  return [=](double y, double s) {
    const Components q = solution.at(y, s).q;
    return solution.equation.complex ? std::complex<double>(q[2 * field], q[2 * field + 1])
                                     : q[field];
  };
}

}  // namespace

Surface d_y(const Surface& f) { return difference(f, 4e-3, 0); }
Surface d_s(const Surface& f) { return difference(f, 0, 1e-3); }

double residual_in_x(const Solution& solution, double y, double s) {
  const Equation& family = solution.equation;
  const Surface x = of_point(solution, &Point::x);
  const auto d_x = [&](const Surface& f) -> Surface {
    return [=](double a, double b) { return d_y(f)(a, b) / d_y(x)(a, b); };
  };
  const Surface w = of_point(solution, [&](const Point& p) { return family.pair(p.q, p.q); });
  double sum = 0;
  for (std::size_t f = 0; f < family.fields.size(); ++f) {
    const Surface u = field_of(solution, f);
    const Surface v = field_of(solution, family.fields.size() - 1 - f);
    const std::complex<double> u_xt = d_s(d_x(u))(y, s) - d_s(x)(y, s) * d_x(d_x(u))(y, s);
    std::complex<double> nonlinear;
    if (!family.has(Route::coupled_dispersionless)) {
      nonlinear = d_x(d_x(product(u, product(u, u))))(y, s) / 6. +
                  v(y, s) * v(y, s) * d_x(d_x(u))(y, s) / 2.;
    } else if (family.c == 1) {
      nonlinear = d_x(product(w, d_x(u)))(y, s) / 2.;
    } else {
      const std::complex<double> partner =
          family.complex ? family.pairing[0][0] * std::conj(u(y, s)) : v(y, s);
      nonlinear = partner * d_x(d_x(product(u, u)))(y, s) / 2.;
    }
    sum += std::abs(u_xt - u(y, s) - nonlinear);
  }
  return sum;
}

double residual_in_y(const Solution& solution, double y, double s) {
  const Equation& family = solution.equation;
  const Point here = solution.at(y, s);
  const double c = family.c;
  double sum = 0;
  const auto expect = [&](Surface (*derivative)(const Surface&), const auto& part, double value) {
    sum += std::abs(derivative(of_point(solution, part))(y, s) - value);
  };
  expect(d_y, &Point::x, here.rho);
  expect(d_s, &Point::x, -c / 2 * family.pair(here.q, here.q));
  expect(d_s, &Point::rho, -c * family.pair(here.q, here.q_y));
  for (std::size_t a = 0; a < family.components(); ++a) {
    const auto q = [a](const Point& p) { return p.q[a]; };
    expect(d_y, q, here.q_y[a]);
    expect(d_s, q, here.q_s[a]);
    if (family.has(Route::coupled_dispersionless)) {
      expect(d_s, [a](const Point& p) { return p.q_y[a]; }, (c * here.rho - c + 1) * here.q[a]);
    }
    if (family.has(Route::sine_gordon)) {
      const Surface z = of_point(solution, [&](const Point& p) {
        return std::remainder(p.z[a] - here.z[a], 2 * std::numbers::pi / c);
      });
      sum += std::abs(c * d_y(d_s(z))(y, s) - std::sin(c * here.z[a]));
    }
  }
  return sum;
}

}  // namespace shortpulse::harness
