#include <cmath>
#include <iomanip>
#include <shortpulse/growth.hpp>

#include "dg/core/require.hpp"

namespace shortpulse {
namespace {

constexpr double most_growth = 2;

double peak_in_cells(const Field& field) {
  double peak = 0;
  for (std::size_t j = 0; j < field.mesh().cells(); ++j) {
    for (const double xi : {-0.8, 0.0, 0.8}) peak = std::max(peak, std::abs(field.at(j, xi)));
  }
  return peak;
}

double squared_norm(const Field& field) {
  double sum = 0;
  for (std::size_t j = 0; j < field.mesh().cells(); ++j) {
    for (const double mode : field.modes(j)) sum += field.mesh().width(j) * mode * mode;
  }
  return sum;
}

}  // namespace

GrowthCheck::GrowthCheck(Problem problem, Simulation& start)
    : problem_(std::move(problem)), largest_(sizes_of(start, start.snapshot())) {}

GrowthCheck::Sizes GrowthCheck::sizes_of(Simulation& run, const Snapshot& now) {
  constexpr double least_size = 1e-12;  // so that round-off is no growth
  double peak = 0;
  double energy = 0;
  for (const Field& component : now.q) {
    peak = std::hypot(peak, peak_in_cells(component));
    energy += squared_norm(component);
  }
  auto invariants = run.invariants();  // one that the route lacks is zero
  energy += std::abs(invariants["H0"].outflow);
  const double h2 = invariants["H2"].value + std::abs(invariants["H2"].outflow);
  return {peak + least_size, std::max(peak_in_cells(now.rho), 1.0), std::sqrt(energy) + least_size,
          std::sqrt(h2) + least_size};
}

double GrowthCheck::growth_to(const Sizes& sizes) const {
  double growth = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i)
    growth = std::isfinite(sizes[i]) ? std::max(growth, sizes[i] / largest_[i]) : HUGE_VAL;
  return growth;
}

void GrowthCheck::follow_stable_run(const Method& method, double time,
                                    const StepObserver& observer) {
  if (!stable_) {
    stable_.emplace(problem_, Method{.scheme = stable_scheme(scheme(method.scheme).route).name,
                                     .degree = method.degree,
                                     .tolerance = std::clamp(1e-8 * largest_[0], 1e-14, 1e-8),
                                     .vector_target = method.vector_target});
  }
  // The peak of a wave swings with its phase, in which the two runs may differ.
  constexpr int looks = 8;
  const double from = stable_->time();
  for (int look = 1; look <= looks; ++look) {
    stable_->advance_to(std::lerp(from, time, static_cast<double>(look) / looks), observer);
    std::ranges::transform(largest_, sizes_of(*stable_, stable_->snapshot()), largest_.begin(),
                           std::ranges::max);
  }
}

void GrowthCheck::require_bounded(Simulation& run, const Snapshot& now,
                                  const StepObserver& observer) {
  const Sizes sizes = sizes_of(run, now);
  if (growth_to(sizes) <= most_growth) return;
  follow_stable_run(run.method(), now.time, observer);
  if (growth_to(sizes) <= most_growth) return;
  const bool is_adaptive = run.method().integrator == Integrator::adaptive;
  throw Breakdown(now.time,
                  detail::join(std::setprecision(2), "the run has blown up, to ", growth_to(sizes),
                               " times the size of a stable one; ",
                               is_adaptive ? "take a tighter tolerance" : "take a smaller step",
                               ", more cells or another scheme"));
}

}  // namespace shortpulse
