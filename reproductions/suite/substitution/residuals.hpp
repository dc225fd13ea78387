// How far a solution is from its equations, with derivatives by central differences of sixth order.
#pragma once

#include <shortpulse/exact.hpp>

namespace shortpulse::harness {

using Surface = std::function<std::complex<double>(double y, double s)>;
Surface d_y(const Surface& f);
Surface d_s(const Surface& f);

/// From its equation in x and t, through its own x(y, s).
double residual_in_x(const Solution& solution, double y, double s);
/// From the CD system or the sine-Gordon equations, and from x_y = rho and x_s = -c <q, q> / 2.
double residual_in_y(const Solution& solution, double y, double s);

}  // namespace shortpulse::harness
