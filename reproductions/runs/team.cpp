#include "runs/team.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <shortpulse/accuracy.hpp>
#include <shortpulse/detail/parallel.hpp>
#include <shortpulse/exceptions.hpp>

#include "io/console.hpp"

namespace shortpulse::harness {
namespace {

bool has_doubts(const Case& asked) {
  return asked.doubt() > 1e-3 * asked.accuracy.value_or(HUGE_VAL);
}

/// A slight doubt is tried on a larger scale, at which a loose and cheap run shows its effect.
double exaggeration(const Case& asked) { return std::max(1.0, 1e-4 * asked.peak / asked.doubt()); }

/// Where output times shorten their steps, two runs can share an error that the tolerance allows.
double shared_error(const Simulation& run) { return 5 * run.method().tolerance; }

}  // namespace

Team::Team(const Case& solved, double tolerance) : case_(solved) {
  if (!solved.adapts_mesh()) {
    runs_.emplace_back(solved.problem(), solved.method);
    broken_.resize(1);
    return;
  }
  std::vector<std::optional<Simulation>> made(has_doubts(solved) ? 3 : 2);
  const Problem problem = solved.problem();
  parallel_for(made.size(), [&](std::size_t i) {
    Method method = solved.method;
    method.tolerance = i == 0 ? tighter(tolerance) : tolerance;
    if (i < 2) {
      made[i].emplace(problem, method);
      return;
    }
    // A smaller pulse is as far away, and is never too steep for an equation that has a limit.
    const double change = exaggeration(solved) * solved.doubt();
    const Pulse changed = solved.pulse->scaled(1 - std::min(change / solved.peak, 0.5));
    method.tolerance = std::max(tolerance, tolerance_for(change / 4));
    made[i].emplace(solved.problem_of(changed, 0), method);
  });
  for (auto& run : made) runs_.push_back(std::move(*run));
  broken_.resize(runs_.size());
}

bool Team::advance(double target, double seconds, const std::function<void()>& after_main_step) {
  const double deadline = now_in_seconds() + seconds;
  parallel_for(runs_.size(), [&](std::size_t i) {
    try {
      while (broken_[i] == 0 && runs_[i].step_towards(target)) {
        if (i == 0) after_main_step();
        if (stop_requested() || now_in_seconds() > deadline) return;
      }
    } catch (const Breakdown&) {
      if (i == 0) throw;
      broken_[i] = 1;
    }
  });
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    if (broken_[i] == 0 && runs_[i].time() < target) return false;
  }
  return true;
}

void Team::compare(const Snapshot& now, Distances& distances) {
  for (std::size_t i = 1; i < runs_.size(); ++i) {
    const double found = broken_[i] != 0 ? std::numeric_limits<float>::max()
                                         : distance(runs_[i].snapshot(), now, case_.probes);
    double& most = i == 1 ? distances.numerical : distances.data;
    most = std::max(most,
                    i == 1 ? std::max(found, shared_error(main())) : found / exaggeration(case_));
  }
}

std::optional<double> Team::fold_error() const {
  const std::optional<double> fold = is_checked() ? runs_.front().fold_time() : std::nullopt;
  if (!fold) return std::nullopt;
  // For c = 2, rho only touches 0, and is taken to have done so a little early.
  double error = 1e-11 * *fold + (case_.equation.c == 2 && *fold > 0 ? 2e-6 / case_.peak : 0);
  if (*fold > 0) error += *fold * shared_error(runs_.front()) / case_.peak;
  for (std::size_t i = 1; i < runs_.size(); ++i) {
    error += 2 * std::abs(runs_[i].fold_time().value_or(case_.end) - *fold) /
             (i == 1 ? 1 : exaggeration(case_));
  }
  return error;
}

std::optional<double> Team::grazing_time() const {
  if (!is_checked() || runs_.front().fold_time()) return std::nullopt;
  const bool by_data = !runs_[1].fold_time() && runs_.size() > 2 && exaggeration(case_) == 1;
  return runs_[by_data ? 2 : 1].fold_time();
}

std::vector<SavedState> Team::save_companions() const {
  std::vector<SavedState> saved;
  for (std::size_t i = 1; i < runs_.size(); ++i) saved.push_back(runs_[i].save());
  return saved;
}

void Team::restore_companions(const std::vector<SavedState>& saved) {
  if (saved.size() + 1 != runs_.size()) throw InvalidArgument("the checkpoint is of another case");
  for (std::size_t i = 0; i < saved.size(); ++i) runs_[i + 1].restore(saved[i]);
}

double aim_of(const Case& asked) {
  const double wanted = std::max(*asked.accuracy - 30 * asked.doubt(), *asked.accuracy / 4);
  const double seen = asked.peak > 0 ? std::min(wanted, 1e-3 * asked.peak) : wanted;
  return std::max(seen, asked.doubt() / 4);
}

std::optional<double> next_tolerance(const Case& asked, double tolerance,
                                     const Distances& distances, double time, int attempts) {
  constexpr int most_attempts = 4;
  const double finest = tolerance_for(0);
  const double distance = distances.numerical;
  if (distance <= std::max(aim_of(asked), distances.data / 4) || tolerance <= finest ||
      attempts >= most_attempts) {
    return std::nullopt;
  }
  // Errors tend to grow in proportion to the time.
  const double at_end = distance * (time > 0 ? std::min(asked.end / time, 30.0) : 1);
  return std::max(tolerance * std::clamp(aim_of(asked) / (4 * at_end), 1e-3, 0.1), finest);
}

}  // namespace shortpulse::harness
