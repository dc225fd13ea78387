// The step of a fixed-step integrator, where the method gives none. A wave of wavenumber k has the
// frequency r / k, so it is the longest waves, and not the shortest, that limit the step.
#include <shortpulse/exceptions.hpp>

#include "dg/time/stepper.hpp"

namespace shortpulse::detail {
namespace {

/// The share of a limit on RK4's step that another integrator takes, where waves stay for ever.
double share_of_limit(const Method& method) {
  using enum Integrator;
  if (!method.tableau && method.integrator == rk4) return 1;
  // The Gauss method's iteration needs more room than RK4, and SSP-RK3 is stable to 0.6 of its
  // limit.
  if (!method.tableau && (method.integrator == conservative || method.integrator == ssp_rk3))
    return 0.5;
  // Fehlberg's formula amplifies a wave of frequency w by 1 + (w dt)^6 / 374 in each step. Nothing
  // is known of a user's method.
  return 0.25;
}

/// RK4 amplifies frequencies over 2.83 / step, and a domain holds those up to the integral of |r|
/// over 2 pi. So the step times that integral must stay under 17.8. An open domain needs the
/// margin, since there a wave can grow for a while before it leaves.
double long_wave_limit(const Problem& problem) {
  constexpr std::size_t looks = 64;
  const Mesh places = Mesh::uniform(problem.mesh.left(), problem.mesh.right(), looks);
  double mean_r = 0;
  for (std::size_t j = 0; j < looks; ++j) {
    mean_r += std::abs(problem.equation.r_of(problem.initial(places.point(j, 0)).rho)) / looks;
  }
  return 10 / (places.length() * std::max(mean_r, 1.0));
}

double largest_mode(const Field& field) {
  double largest = 0;
  for (std::size_t j = 0; j < field.mesh().cells(); ++j) {
    for (const double mode : field.modes(j))
      largest = std::isfinite(mode) ? std::max(largest, std::abs(mode)) : HUGE_VAL;
  }
  return largest;
}

/// How far the fields are, as a share of their peak, after each of the first steps from those after
/// twice as many half steps.
double time_error(Semidiscretisation& system, Stepper& stepper, const Buffer& start, double step,
                  int steps) try {
  constexpr double round_off = 1e-12;
  Buffer whole = start;
  Buffer halves = start;
  Buffer next(start.size());
  const auto advance = [&](Buffer& state, double from, double to) {
    stepper.step(from * step, to * step, state.data(), next.data());
    state.swap(next);
  };
  double peak = 0;
  double error = 0;
  for (int i = 0; i < steps; ++i) {
    advance(whole, i, i + 1);
    advance(halves, i, i + 0.5);
    advance(halves, i + 0.5, i + 1);
    std::vector<Field> rough = system.snapshot((i + 1) * step, whole.data()).q;
    const std::vector<Field> fine = system.snapshot((i + 1) * step, halves.data()).q;
    for (std::size_t a = 0; a < fine.size(); ++a) {
      peak = std::max(peak, largest_mode(fine[a]));
      error = std::max(error, largest_mode(rough[a].add(-1, fine[a])));
    }
  }
  return error <= round_off ? 0 : error / peak;
} catch (const Breakdown&) {
  return HUGE_VAL;
}

}  // namespace

double default_step(const Problem& problem, const Method& method, Semidiscretisation& system,
                    Stepper& stepper, const Buffer& start) {
  const double share = share_of_limit(method);
  const double usual =
      std::min(usual_step(problem.mesh.widest()), share * system.stable_step(0, start.data()));
  const double stable = std::min(usual, (problem.periodic ? share : 1) * long_wave_limit(problem));
  // A stable step may be too long for a tall pulse, or for the long waves of one with a mean.
  constexpr int most_halvings = 20;
  for (int halvings = 0; halvings < most_halvings; ++halvings) {
    const double step = std::ldexp(stable, -halvings);
    if (time_error(system, stepper, start, step, 1) <= 1e-4) return step;
    // The paper's figures have the usual step, so that stands wherever a plot cannot show its
    // error.
    if (step == usual && time_error(system, stepper, start, step, 16) <= 5e-3) return step;
  }
  return stable;  // the step is not the cause, and the run will say what is
}

}  // namespace shortpulse::detail
