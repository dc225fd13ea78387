#include "runs/assessment.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/failure.hpp"

namespace shortpulse::harness {
namespace {

std::string numerical_cause(const Case& solved, const Plan& plan) {
  if (plan.out_of_cells) {
    return fmt::format(
        "{} equal cells are the most that {} is given; shorten mesh.domain, or use "
        "scheme = \"collocation\", whose mesh follows the pulse",
        plan.cells, solved.method.scheme);
  }
  return "refining the mesh and the steps stopped helping: round-off, or the solution's "
         "sensitivity, is larger";
}

void warn_of_limits(const Case& solved, Summary& summary) {
  if (solved.laboratory && summary.fold_time) {
    summary.warnings.push_back(fmt::format(
        "the pulse folds at z = {:.6g} mm, which is the model's optical shock; beyond it the "
        "profile is mathematics, and no longer a field",
        *summary.fold_time * solved.laboratory->scales.length_mm()));
  }
  if (solved.has_chosen_domain && summary.fraction_left > 2e-3) {
    summary.warnings.push_back(fmt::format(
        "{:.2g}% of the pulse was in waves so long that they have left the domain; this does "
        "not affect the rest, and a mesh.domain further left than {:.4g} keeps more",
        100 * *summary.fraction_left, solved.domain.left));
  }
}

}  // namespace

double bulk_of(const Snapshot& start) {
  return start.integrate([&](const Point& p) {
    return std::abs(start.equation.c * (p.rho - 1) + 1) *
           std::inner_product(p.q.begin(), p.q.end(), p.q.begin(), 0.0);
  });
}

std::optional<double> fraction_left(const Case& solved,
                                    const std::map<std::string, Invariant>& invariants,
                                    double bulk) {
  if (solved.exact || solved.route() == Route::direct) return std::nullopt;
  const bool angles = invariants.contains("H2");
  const double whole = angles ? invariants.at("H2").initial : bulk;
  return whole == 0 ? 0 : std::abs(invariants.at(angles ? "H2" : "H0").outflow) / whole;
}

std::optional<std::string> lost_between_cells(const Case& solved, const Snapshot& start) {
  if (!solved.pulse || solved.adapts_mesh()) return std::nullopt;
  const Problem data = solved.pulse->problem(
      solved.route(), solved.pulse->pieces(solved.domain.left, solved.domain.right));
  const Mesh& labels = data.mesh;
  double most = 0;
  for (std::size_t j = 0; j < labels.cells(); j += 1 + labels.cells() / 20'000) {
    Components miss = data.initial(labels.point(j, 0)).q;
    const Components held = start.at(labels.point(j, 0)).q;
    for (std::size_t a = 0; a < miss.size(); ++a) miss[a] -= held[a];
    most = std::max(most, solved.equation.largest_modulus(miss));
  }
  if (most <= 0.01 * solved.peak + solved.doubt()) return std::nullopt;
  return fmt::format(
      "these cells hold the pulse only to {:.2g}, and its peak is {:.2g}; give more, or give an "
      "accuracy in their place",
      most, solved.peak);
}

SolitonCheck check_solitons(const Scattering& at_start, const Snapshot& end,
                            std::optional<double> fraction_left) {
  SolitonCheck check;
  bool too_much_left = fraction_left > 0.05;
  for (std::size_t i = 0; i < at_start.spectra.size(); ++i) {
    for (const EmergingSoliton& soliton : emerging_solitons(at_start, i)) {
      ++check.zeros;
      // A zero feels the end through the square of its soliton's tail.
      const double clearance =
          soliton.position + soliton.speed * end.time - end.x(end.mesh().left());
      too_much_left = too_much_left || clearance < 7 * soliton.width;
    }
  }
  if (check.zeros == 0) {
    check.message = "the pulse holds none, so there is nothing to compare";
  } else if (too_much_left) {
    check.message = "too much has left the domain to tell; extend mesh.domain to the left";
  } else {
    check.moved = drift(at_start, end);
    if (!at_start.incomplete.empty())
      check.message = "some may be missing, since " + at_start.incomplete;
  }
  return check;
}

void assess(const Case& solved, const Checkpoint& progress, Summary& summary) {
  const Plan& plan = progress.plan;
  const double level = plan.accuracy > 0 ? plan.accuracy : default_accuracy;
  for (const Doubt& doubt : solved.doubts) {
    if (doubt.size > level * (doubt.alters ? 0.01 : 1)) summary.warnings.push_back(doubt.cause);
  }
  warn_of_limits(solved, summary);
  if (plan.accuracy == 0) return;

  const double numerical = std::max(plan.error_estimate, progress.distances.numerical);
  // Flaws of different kinds add up, and the equation amplifies them as it did the largest.
  const double flaws = std::transform_reduce(solved.doubts.begin(), solved.doubts.end(), 0.0,
                                             std::plus(), std::mem_fn(&Doubt::size));
  const double data =
      flaws > 0 ? flaws * std::max(1.0, progress.distances.data / solved.doubt()) : 0;
  double estimate = numerical + data;
  for (const std::string& field : solved.equation.fields) {
    if (summary.errors.contains(field))
      estimate = std::max(estimate, summary.errors.at(field).linf);
  }
  summary.error_estimate = estimate;
  if (estimate <= plan.accuracy) return;

  std::string cause = numerical_cause(solved, plan);
  if (data > numerical || flaws > plan.accuracy) {
    cause = std::ranges::max_element(solved.doubts, {}, &Doubt::size)->cause;
    if (data > 2 * flaws)
      cause += fmt::format(" (the equation amplifies this {:.0f} times)", data / flaws);
  }
  summary.status = "inaccurate";
  summary.message = fmt::format("the accuracy {:g} was not met; {:.1e} was reached, because {}",
                                plan.accuracy, estimate, cause);
}

}  // namespace shortpulse::harness
