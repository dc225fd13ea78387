#include "pulse/solve/error_budget.hpp"

namespace shortpulse::detail {
namespace {

/// The error is in proportion to the tolerance, so the looser run is off by this many times the
/// error of the kept one.
constexpr double gap = 4;
/// The error of a long run, in tolerances, is usually under this. If not, it starts again.
constexpr double usual_error = 20;
constexpr double finest_tolerance = 4e-15;
constexpr double loosest_tolerance = 1e-2;
constexpr int most_attempts = 4;
/// A flaw under this share of the accuracy is taken as it is, with no run to amplify it.
constexpr double negligible_flaw = 1e-3;
/// A slighter flaw is tried at this share of the peak, where a loose, cheap run shows its effect.
constexpr double least_perturbation = 1e-4;
/// The room that the aim leaves for the equation to amplify the flaws.
constexpr double usual_amplification = 30;
/// An error need not be much smaller than another to which it is added.
constexpr double minor_share = 0.25;
/// However loose the accuracy, the aim is this share of the peak, so a weak pulse is not lost.
constexpr double loosest_aim = 1e-3;
/// rho is a derivative, so its error is up to this many times the fields' error over their peak.
constexpr double error_of_rho = 10;

}  // namespace

ErrorBudget::ErrorBudget(double accuracy, double peak, const std::vector<DataFlaw>& flaws)
    : accuracy_(accuracy), peak_(peak) {
  for (const DataFlaw& flaw : flaws) {
    largest_flaw_ = std::max(largest_flaw_, flaw.size);
    all_flaws_ += flaw.size;
    flaw_of_slope_ += flaw.slope;
  }
}

double ErrorBudget::aim() const {
  const double wanted =
      std::max(accuracy_ - usual_amplification * largest_flaw_, minor_share * accuracy_);
  return std::max(peak_ > 0 ? std::min(wanted, loosest_aim * peak_) : wanted,
                  minor_share * largest_flaw_);
}

double ErrorBudget::aim_of_refinement() const {
  return std::max(std::min(accuracy_, 10 * loosest_aim * peak_), largest_flaw_);
}

double ErrorBudget::first_tolerance() const {
  return std::clamp(aim() / usual_error, finest_tolerance, loosest_tolerance);
}

double ErrorBudget::kept(double looser) { return looser / gap; }

std::optional<double> ErrorBudget::next_tolerance(const SolveState& attempt, double disagreement,
                                                  double share_done) const {
  if (disagreement <= std::max(aim(), minor_share * attempt.data_distance) ||
      attempt.tolerance <= finest_tolerance || attempt.attempts >= most_attempts) {
    return std::nullopt;
  }
  // Errors tend to grow in proportion to the time, but that is not trusted far.
  const double growth = share_done > 0 ? std::min(1 / share_done, 30.0) : 1;
  const double factor = minor_share * aim() / (disagreement * growth);
  return std::max(attempt.tolerance * std::clamp(factor, 1e-3, 1 / gap), finest_tolerance);
}

bool ErrorBudget::perturbs() const { return largest_flaw_ > negligible_flaw * accuracy_; }

// A smaller pulse is as far away as a larger, and is never too steep for an equation with a limit.
double ErrorBudget::perturbed_factor() const {
  return 1 - std::min(exaggeration() * largest_flaw_ / peak_, 0.5);
}

double ErrorBudget::perturbed_tolerance(double looser) const {
  return std::max(looser, tolerance_for(minor_share * exaggeration() * largest_flaw_));
}

double ErrorBudget::exaggeration() const {
  return std::max(1.0, least_perturbation * peak_ / largest_flaw_);
}

double ErrorBudget::amplification(double data_distance) const {
  return largest_flaw_ > 0 ? std::max(1.0, data_distance / largest_flaw_) : 1;
}

// Flaws of different kinds add up, and the equation amplifies them as it did the largest.
double ErrorBudget::data_error(double data_distance) const {
  return all_flaws_ * amplification(data_distance);
}

FoldVerdict ErrorBudget::judge(const FoldEvidence& seen) const {
  constexpr double root_finding = 1e-11;  // relative
  constexpr double early_touch = 2e-6;    // for c = 2, rho only touches 0, and is seen to early
  const double scale = peak_ > 0 ? peak_ : 1;
  const double relative = (seen.numerical_error + all_flaws_) / scale + flaw_of_slope_;
  const auto& [fold, dip] = seen.kept;
  const double doubt = error_of_rho * relative / std::abs(dip.least);

  FoldVerdict verdict;
  if (doubt > 1) {
    verdict.near_time = dip.time;
  } else if (fold.has_value() != seen.checked.has_value()) {
    verdict.near_time = fold ? fold : seen.checked;
  } else if (!fold && exaggeration() == 1) {
    verdict.near_time = seen.perturbed;
  }
  if (!fold) return verdict;

  double error = *fold * (root_finding + relative) + (seen.c - 1) * early_touch / scale;
  if (seen.checked) error += 2 * std::abs(*seen.checked - *fold);
  if (seen.perturbed) error += 2 * std::abs(*seen.perturbed - *fold) / exaggeration();
  // A shallow fold starts where a parabola meets 0, which a small change of its depth moves far.
  if (dip.least < 0) error += (dip.time - *fold) * std::min(doubt, std::sqrt(doubt));
  verdict.error = *fold == 0 ? 0 : std::min(error, std::max(*fold, seen.end - *fold));
  return verdict;
}

}  // namespace shortpulse::detail
