#include "pulse/collocation/tolerances.hpp"

#include <cmath>

#include "dg/core/legendre.hpp"

namespace shortpulse::detail {
namespace {

constexpr double time_allowed = 5;
constexpr double time_tail_allowed = 3;
constexpr double finest_for_growth = 1e-14;
/// What an iteration leaves undone has one sign in all tiles, so it adds up along the mesh and
/// moves the pulse. In u, a shift counts times the slope, and the equation amplifies it by as much
/// again. So the iteration's tolerance is divided by 1 plus this times the square of the steepest
/// slope.
constexpr double iteration_gain = 30;
/// An error changes the speed of the pulse's strongest waves, and so grows. The rate is about this
/// times the field where the error is made and the pulse's slope, and more if the pulse is steep.
constexpr double nonlinear_frequency = 0.022;
constexpr double steepest_counted = 10;

}  // namespace

Tolerances::Tolerances(const Formulation& form, const Method& method)
    : tolerance_(method.tolerance), horizon_(method.horizon) {
  const Problem& problem = form.problem;
  const std::size_t pieces = problem.mesh.cells();
  double slope = 0;  // in y, as the cells see it
  double slope_in_x = 0;
  for (std::size_t j = 0; j < pieces; j += 1 + pieces / 300) {
    const double y = problem.mesh.point(j, 0);
    const double aside = 1e-3 * std::min(problem.mesh.width(j), 1.0);
    const Point here = problem.initial(y);
    const Point near = problem.initial(y + aside);
    const double change = form.c * problem.equation.distance(here.q, near.q);
    peak_ = std::max(peak_, problem.equation.largest_modulus(here.q));
    slope = std::max(slope, change / aside);
    slope_in_x = std::max(slope_in_x, change / (std::abs(near.x - here.x) + 1e-300));
  }
  sensitivity_ = nonlinear_frequency * form.c * slope * (1 + std::min(slope, steepest_counted));
  iteration_share_ = 1 / (1 + iteration_gain * std::pow(std::min(slope_in_x, steepest_counted), 2));
  for (std::size_t j = 0; j < stages; ++j)
    std::copy_n(&gauss_rule(stages)[j].weighted[stages - 4], 4, to_last_modes_[j].begin());
}

double Tolerances::at(double field, double time) const {
  const double time_left = std::max(horizon_ - time, 0.0);
  const double growth = 1 + sensitivity_ * field * time_left;
  return std::max(tolerance_ / growth, std::min(tolerance_, finest_for_growth));
}

// The step is of order 16 and the stages show modes up to 7, so their decay is carried forward; but
// only for six modes more, because weak harmonics that the stages hide decay more slowly.
// Modes that are below the tolerance as they stand need not decay: they cannot add up to more.
double Tolerances::time_excess(const Stages& q, double tolerance, double share, double size) const {
  std::array<double, 4> modes{};
  for (std::size_t j = 0; j < stages; ++j) {
    for (std::size_t i = 0; i < 4; ++i) modes[i] += to_last_modes_[j][i] * q[j];
  }
  const double last = std::abs(modes[3]) + std::abs(modes[2]);
  const double decay = std::min(last / (std::abs(modes[1]) + std::abs(modes[0]) + 1e-300), 1.0);
  const double as_it_stands = last / (time_tail_allowed * tolerance + 100 * round_off * size);
  const double carried =
      last * decay * decay * decay / (time_allowed * tolerance * share + round_off * size);
  return std::min(as_it_stands * as_it_stands, carried);
}

}  // namespace shortpulse::detail
