#include "tools/verification/verification.hpp"

#include <algorithm>
#include <ranges>

#include "common/convergence/convergence.hpp"
#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "tools/verification/slips.hpp"

namespace shortpulse::harness {
namespace {

constexpr double finest_accuracy = 1e-13;
constexpr int most_truths = 4;
/// Without --within, what a file leaves out matters from this share of the peak.
constexpr double noticeable_share = 1e-2;

bool same_time(double a, double b) { return std::abs(a - b) <= 1e-9 * std::max(a, b); }

double peak_of(const Snapshot& now) {
  double peak = 0;
  for (std::size_t cell = 0; cell < now.mesh().cells(); ++cell) {
    for (const double xi : {-1.0, -0.5, 0.0, 0.5})
      peak = std::max(peak, now.equation.largest_modulus(now.at(cell, xi).q));
  }
  return peak;
}

/// What a file leaves out of the truth, in words; none if it leaves out nothing that matters.
struct Missing {
  std::string words{};
  bool is_gross = false;  ///< whether it is a large part of the pulse
};

class Judge {
 public:
  Judge(Verification& result, const Demands& demands) : result_(result), demands_(demands) {}

  void measure(const UserCase& asked) {
    double accuracy = std::clamp(demands_.within.value_or(1) / (2 * truth_margin), finest_accuracy,
                                 default_accuracy);
    for (int attempt = 1;; ++attempt) {
      measure_against(result_.truth.emplace(asked, result_.answers, accuracy));
      double needed = best_distance() / truth_margin;
      if (demands_.within)
        needed = std::min(needed,
                          std::abs(worst_of(last_file()).comparison.distance - *demands_.within));
      if (uncertainty() <= needed || !truth().shortfall().empty() || accuracy == finest_accuracy ||
          attempt == most_truths)
        return;
      // A distance that is within the truth's own error says only that the file is better still.
      const bool is_hidden = best_distance() < 2 * uncertainty();
      accuracy = std::max(std::min(needed / (is_hidden ? 100 : 2), accuracy / 4), finest_accuracy);
    }
  }

  void judge() {
    for (Measured& row : result_.rows) {
      find_order(row);
      const Missing missing = missing_from(row);
      row.missing = missing.words;
      const bool fails = (demands_.within && row.file == last_file()) ||
                         (demands_.order && row.file + 1 >= last_file() && missing.is_gross);
      if (!row.missing.empty())
        (fails ? result_.failures : result_.warnings).push_back(row.missing);
    }
    if (uncertainty() > best_distance() / truth_margin) {
      result_.warnings.push_back(fmt::format(
          "the truth is uncertain by {:.1e}, so a distance under {:.1e} is not measured well{}",
          uncertainty(), truth_margin * uncertainty(),
          truth().shortfall().empty() ? "" : ": " + truth().shortfall()));
    }
    judge_time();
    if (demands_.within) judge_distance(*demands_.within);
    if (demands_.order) judge_order(*demands_.order);
    const Measured& worst = worst_of(last_file());
    const bool is_far =
        worst.comparison.distance > noticeable_share * peak_of(truth().at(worst.profile->time));
    if (result_.failures.empty() && (demands_.within || demands_.order || !is_far)) return;
    for (const std::string& slip : likely_slips(truth(), *worst.profile))
      result_.hints.push_back(fmt::format("{} would fit far better {}", name_of(worst), slip));
  }

 private:
  [[nodiscard]] const Truth& truth() const { return result_.truth.value(); }
  [[nodiscard]] double uncertainty() const { return truth().uncertainty(); }
  [[nodiscard]] std::size_t last_file() const { return result_.answers.size() - 1; }
  [[nodiscard]] std::string name_of(const Measured& row) const {
    return fmt::format("{} at t = {:g}", result_.answers[row.file].file, row.profile->time);
  }

  [[nodiscard]] const Measured& worst_of(std::size_t file) const {
    return *std::ranges::max_element(result_.rows, {}, [=](const Measured& row) {
      return row.file == file ? row.comparison.distance : -1;
    });
  }
  [[nodiscard]] double best_distance() const {
    double best = HUGE_VAL;
    for (std::size_t file = 0; file <= last_file(); ++file)
      best = std::min(best, worst_of(file).comparison.distance);
    return best;
  }

  void measure_against(const Truth& reference) {
    result_.rows.clear();
    for (std::size_t file = 0; file <= last_file(); ++file) {
      for (const Slice& profile : result_.answers[file].profiles) {
        stop_if_requested();
        const double size = demands_.sizes.empty() ? 1 / static_cast<double>(profile.x.size())
                                                   : demands_.sizes[file];
        result_.rows.push_back(
            {file, &profile, size,
             compare(reference.at(profile.time), profile.x, profile.components)});
      }
    }
  }

  [[nodiscard]] const Measured* before(const Measured& row) const {
    const auto found = std::ranges::find_if(result_.rows, [&](const Measured& other) {
      return other.file + 1 == row.file && same_time(other.profile->time, row.profile->time);
    });
    return found == result_.rows.end() ? nullptr : &*found;
  }

  void find_order(Measured& row) const {
    const Measured* coarse = before(row);
    if (coarse == nullptr || coarse->size == row.size) return;
    const double least = std::min(coarse->comparison.distance, row.comparison.distance);
    if (least <= truth_margin * uncertainty()) return;
    row.order = std::log(coarse->comparison.distance / row.comparison.distance) /
                std::log(coarse->size / row.size);
  }

  [[nodiscard]] std::string place_of(Interval x, double time) const {
    const auto& laboratory = truth().problem().laboratory;
    if (!laboratory) return fmt::format("x = {:.5g} to {:.5g}", x.left, x.right);
    return fmt::format("{:.5g} to {:.5g} fs", laboratory->time_fs(x.right, time),
                       laboratory->time_fs(x.left, time));
  }

  [[nodiscard]] Missing missing_from(const Measured& row) const {
    const Slice& profile = *row.profile;
    const Snapshot& now = truth().at(profile.time);
    const Interval wanted = truth().wanted(profile.time);
    const double peak = peak_of(now);
    const double negligible =
        std::max({demands_.within.value_or(noticeable_share * peak), 2 * uncertainty(),
                  row.file == last_file() && demands_.within ? 0 : 2 * row.comparison.distance});
    const auto [left, right] = std::ranges::minmax(profile.x);
    const Interval span{now.x(wanted.left), now.x(wanted.right)};
    if (!now.periodic &&
        (left > std::max(span.left, span.right) || right < std::min(span.left, span.right))) {
      return {
          fmt::format(
              "{} lies outside the profile, and misses all of it: its rows are from {}, and the "
              "profile is from {}",
              name_of(row), place_of({left, right}, profile.time), place_of(span, profile.time)),
          true};
    }
    // Rows that are far from the curve have no place on it, so nothing can be said of their gaps.
    if (row.comparison.distance >
        std::max(10 * noticeable_share * peak, demands_.within.value_or(0)))
      return {};
    const auto left_out = omission(now, row.comparison.labels, wanted, negligible);
    if (!left_out) return {};
    const bool is_gross = left_out->size > 10 * noticeable_share * peak;
    const std::string where = place_of(left_out->x, profile.time);
    if (left_out->kind == Omission::Kind::gap) {
      return {fmt::format(
                  "{} skips {} from {}, which is missing by up to {:.1e}; write more rows there",
                  name_of(row), left_out->has_loop ? "a loop" : "a part of the pulse", where,
                  left_out->size),
              is_gross};
    }
    const bool may_be_meant = truth().problem().has_chosen_domain &&
                              left_out->kind == Omission::Kind::left_end && !is_gross;
    return {
        fmt::format(
            "{} holds only a part of the pulse: {} is missing, where the field reaches {:.1e}{}{}",
            name_of(row), where, left_out->size, left_out->has_loop ? " and has a loop" : "",
            may_be_meant
                ? ". If your solver's domain ends there, give it in the case as mesh.domain"
                : ""),
        is_gross};
  }

  void judge_time() {
    const double end = truth().problem().end;
    const double latest = result_.rows.back().profile->time;
    if (latest >= end || same_time(latest, end)) return;
    const bool fails = latest == 0 && (demands_.within || demands_.order);
    (fails ? result_.failures : result_.warnings)
        .push_back(fmt::format("{} stops at t = {:g}, so the case's end, t = {:g}, is missing",
                               result_.answers.back().file, latest, end));
  }

  void judge_distance(double within) {
    const Measured& worst = worst_of(last_file());
    const double distance = worst.comparison.distance;
    if (distance + uncertainty() <= within) return;
    if (distance - uncertainty() > within) {
      result_.failures.push_back(
          fmt::format("{} is at a distance of {:.3g}, which is not within {:g}", name_of(worst),
                      distance, within));
    } else {
      result_.failures.push_back(
          fmt::format("it cannot be told whether {} is within {:g}: its distance is {:.3g}, and "
                      "the truth is uncertain by {:.1e}",
                      name_of(worst), within, distance, uncertainty()));
    }
  }

  void judge_order(double order) {
    const Measured& last = result_.rows.back();
    if (last.order && *last.order >= order - order_shortfall) return;
    if (last.order) {
      result_.failures.push_back(fmt::format("the order of {} is {:.2f}, which falls short of {:g}",
                                             name_of(last), *last.order, order));
    } else {
      result_.failures.push_back(
          fmt::format("the order of {} cannot be told, since the truth is uncertain by {:.1e}; "
                      "compare coarser files",
                      name_of(last), uncertainty()));
    }
  }

  Verification& result_;
  const Demands& demands_;
};

void require_an_order(const std::vector<Answer>& answers, const Demands& demands) {
  if (answers.size() < 2)
    throw InputError("--order: an order needs two files or more, from coarse to fine");
  const Answer& coarse = answers[answers.size() - 2];
  const Slice& last = answers.back().profiles.back();
  const auto match = std::ranges::find_if(
      coarse.profiles, [&](const Slice& one) { return same_time(one.time, last.time); });
  if (match == coarse.profiles.end())
    throw InputError("--order: {} ends at t = {}, and {} has no rows at that time",
                     answers.back().file, last.time, coarse.file);
  if (demands.sizes.empty() ? match->x.size() == last.x.size()
                            : demands.sizes.back() == demands.sizes.rbegin()[1])
    throw InputError(
        "--order: {} and {} have the same size; give each file's mesh width or step, as in --sizes "
        "0.02,0.01",
        coarse.file, answers.back().file);
}

}  // namespace

Verification::Verification(const UserCase& asked, const std::vector<Answer>& given,
                           const Demands& demands)
    : answers(given) {
  if (demands.order) require_an_order(answers, demands);
  Judge judge(*this, demands);
  judge.measure(asked);
  judge.judge();
}

}  // namespace shortpulse::harness
