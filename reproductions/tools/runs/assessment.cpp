#include "tools/runs/assessment.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "common/io/failure.hpp"

namespace shortpulse::harness {

double bulk_of(const Snapshot& start) {
  return start.integrate([&](const Point& p) {
    return std::abs(start.equation.c * (p.rho - 1) + 1) *
           std::inner_product(p.q.begin(), p.q.end(), p.q.begin(), 0.0);
  });
}

std::optional<double> fraction_left(const UserCase& solved,
                                    const std::map<std::string, Invariant>& invariants,
                                    double bulk) {
  if (solved.exact || solved.is_periodic()) return std::nullopt;
  const bool angles = invariants.contains("H2");
  const double whole = angles ? invariants.at("H2").initial : bulk;
  return whole == 0 ? 0 : std::abs(invariants.at(angles ? "H2" : "H0").outflow) / whole;
}

std::optional<std::string> lost_between_cells(const UserCase& solved, const Snapshot& start) {
  if (!solved.pulse || solved.adapts_mesh()) return std::nullopt;
  const Problem data = solved.pulse->problem(
      solved.route(), solved.pulse->pieces(solved.domain.left, solved.domain.right));
  const Mesh& labels = data.mesh;
  double most = 0;
  for (std::size_t j = 0; j < labels.cells(); j += 1 + labels.cells() / 20'000) {
    const double y = labels.point(j, 0);
    most = std::max(most, solved.equation.distance(data.initial(y).q, start.at(y).q));
  }
  if (most <= 0.01 * solved.pulse->peak() + solved.largest_flaw()) return std::nullopt;
  return fmt::format(
      "these cells hold the pulse only to {:.2g}, and its peak is {:.2g}; give more, or give an "
      "accuracy in their place",
      most, solved.pulse->peak());
}

// The user cannot know where a chosen domain ends, so a probe to its right reads a field of zero.
std::vector<Point> probed(const UserCase& solved, const Snapshot& now, double x) {
  std::vector<Point> found = now.branches(x);
  if (found.empty() && solved.has_chosen_domain && x >= solved.domain.right - 1e-9)
    found.push_back({.x = x});
  return found;
}

bool has_probe_outside(const UserCase& solved, const Snapshot& now) {
  const Interval ends{now.x(now.mesh().left()), now.x(now.mesh().right())};
  const auto is_outside = [&](double x) {
    return (x <= ends.left || x >= ends.right) && probed(solved, now, x).empty();
  };
  const auto& laboratory = solved.laboratory;
  return std::ranges::any_of(solved.probes, is_outside) ||
         (laboratory && std::ranges::any_of(laboratory->probes_fs, is_outside, [&](double time) {
            return laboratory->x(time, now.time);
          }));
}

std::string advice_on_cost(const UserCase& solved) {
  constexpr double cycles_for_an_envelope = 100;
  if (!solved.accuracy) return "Fewer cells, a shorter mesh.domain or an earlier end would help";
  std::string advice = "A looser accuracy, a shorter mesh.domain or an earlier end would help";
  if (!solved.adapts_mesh() && !solved.is_periodic())
    advice += ", and so would scheme = \"collocation\"";
  if (!solved.pulse) return advice;
  const double length = solved.pulse->right() - solved.pulse->left();
  // A pulse's range holds its tails, and is about ten times its width.
  if (solved.pulse->wavenumber() * length / 10 > 2 * std::numbers::pi * cycles_for_an_envelope) {
    advice +=
        ". For a pulse of hundreds of cycles, an envelope model such as the nonlinear Schrodinger "
        "equation is the better tool";
  }
  return advice;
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

Names warnings_about(const UserCase& solved, const Summary& summary) {
  constexpr double noticeable_loss = 2e-3;
  Names warnings = solved.warnings;
  if (summary.near_fold_time) {
    warnings.push_back(fmt::format(
        "near t = {:.4g} the profile comes so close to a fold that this accuracy cannot tell",
        *summary.near_fold_time));
  }
  const double level = solved.level();
  for (const DataFlaw& flaw : solved.flaws) {
    // What changes the pulse is told even when it is slight.
    if (flaw.size > level * (flaw.changes_pulse ? 0.01 : 1)) warnings.push_back(flaw.cause);
  }
  if (solved.laboratory && summary.fold_time) {
    warnings.push_back(fmt::format(
        "the pulse folds at z = {:.6g} mm, which is the model's optical shock; beyond it the "
        "profile is mathematics, and no longer a field",
        *summary.fold_time * solved.laboratory->scales.length_mm()));
  }
  std::vector<double> unresolved;
  for (const PulseMeasures& pulse : summary.measures) {
    if (!pulse.is_resolved) unresolved.push_back(pulse.distance_mm);
  }
  if (!unresolved.empty()) {
    warnings.push_back(fmt::format(
        "the duration and the peak are not resolved at z = {:.4g} mm, where the field is too steep",
        fmt::join(unresolved, ", ")));
  }
  if (solved.has_chosen_domain && summary.fraction_left > noticeable_loss) {
    warnings.push_back(fmt::format(
        "{:.2g}% of the pulse was in waves so long that they have left the domain; this does "
        "not affect the rest, and a mesh.domain further left than {:.4g} keeps more",
        100 * *summary.fraction_left, solved.domain.left));
  }
  return warnings;
}

}  // namespace shortpulse::harness
