#include "tools/runs/assessment.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "common/io/failure.hpp"

namespace shortpulse::harness {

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
  Names warnings = solved.warnings;
  warnings.insert(warnings.end(), summary.warnings.begin(), summary.warnings.end());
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
  if (solved.has_chosen_domain && summary.has_lost_much()) {
    warnings.push_back(fmt::format(
        "{:.2g}% of the pulse was in waves so long that they have left the domain; this does "
        "not affect the rest, and a mesh.domain further left than {:.4g} keeps more",
        100 * *summary.fraction_left, solved.domain.left));
  }
  return warnings;
}

}  // namespace shortpulse::harness
