// The dark soliton of the defocusing complex modified equation, on a plane wave of modulus 1/2.
#include <cmath>
#include <shortpulse/exact.hpp>

#include "dg/core/require.hpp"

namespace shortpulse {

using detail::require;

Solution dark_soliton(const Equation& equation, const DarkSoliton& parameters) {
  const Equation& defocusing = shortpulse::equation("defocusing-modified-sp");
  require(equation.pairing == defocusing.pairing && equation.c == defocusing.c,
          "the dark soliton solves ", defocusing.name, ", not ", equation.name);
  const double kappa = parameters.kappa;
  const double gamma = parameters.gamma;
  const double phi = parameters.phi;
  const double omega = -std::sin(phi);
  const double beta = kappa * std::sin(phi) / (gamma - std::cos(phi));
  require(std::isfinite(beta * gamma) && std::abs(gamma - std::cos(phi)) > 1e-12,
          "the dark soliton needs finite parameters, and is singular for gamma = cos(phi)");

  return {equation, [=](double y, double s) {
            using namespace std::complex_literals;
            const double step = std::tanh((beta * y + omega * s) / 2);
            const double bump = (1 - step * step) / 2;
            const auto carrier = std::polar(0.5, kappa * y + gamma * s - phi);
            const auto u = carrier * (std::cos(phi) + 1i * omega * step);
            const auto u_y = 1i * (kappa * u + carrier * omega * bump * beta);
            const auto u_s = 1i * (gamma * u + carrier * omega * bump * omega);
            return Point{.x = (1 - kappa * gamma) * y / 2 + s / 4 - omega * (1 + step) / 2,
                         .rho = (1 - kappa * gamma) / 2 - beta * omega * bump / 2,
                         .q = {u.real(), u.imag()},
                         .q_y = {u_y.real(), u_y.imag()},
                         .q_s = {u_s.real(), u_s.imag()}};
          }};
}

}  // namespace shortpulse
