// The verdict of `compare`. docs/verifying.md states its rule.
#include <algorithm>

#include "common/convergence/convergence.hpp"
#include "common/io/failure.hpp"
#include "tools/verification/answer.hpp"
#include "tools/verification/verification.hpp"

namespace shortpulse::harness {
namespace {

/// Under this order, in either direction, the distance has stalled.
constexpr double stalled_order = 0.5;
/// A fall of the order that is no larger is usual on the way to the true one.
constexpr double usual_fall = 0.15;
constexpr double surprising_excess = 1.5;

class Judge {
 public:
  explicit Judge(Verification& result)
      : result_(result), demands_(result.demands), last_(result.last()) {}

  void judge() {
    for (const Measured& row : result_.rows) require_one_profile(result_, row);
    if (demands_.order) require_an_order();
    judge_coverage();
    judge_time();
    if (demands_.within) judge_distance(*demands_.within);
    if (demands_.order) judge_order(*demands_.order);
    const bool is_unsettled = warn_of_trend();
    name_the_unchecked();
    const bool is_far =
        result_.worst().distance() > noticeable_share * peak_of(truth().at(result_.worst().time));
    const bool has_demands = demands_.within || demands_.order;
    if (!result_.failures.empty() || is_unsettled || (!has_demands && is_far))
      result_.hints =
          hints_for(result_, demands_.within || !demands_.order ? result_.worst() : last_);
  }

 private:
  [[nodiscard]] const Truth& truth() const { return result_.truth(); }
  [[nodiscard]] double uncertainty() const { return truth().uncertainty(); }
  [[nodiscard]] std::string name_of(const Measured& row) const { return result_.name_of(row); }
  [[nodiscard]] bool gives_the_order(const Measured& row) const {
    return demands_.order && (&row == &last_ || &row == last_.coarser);
  }

  void require_an_order() const {
    for (const Measured& row : result_.rows) {
      const bool is_twin = &row != &last_ && row.answer != last_.answer && row.is_finest &&
                           same_time(row.time, last_.time);
      if (is_twin)
        throw InputError(
            "--order: {} and {} have the same size; give each file's mesh width or step, as in "
            "--sizes 0.02,0.01",
            row.answer->file, last_.answer->file);
    }
    if (last_.coarser == nullptr)
      throw InputError("--order: {} ends at t = {}, and no coarser file has rows at that time",
                       last_.answer->file, time_text(last_.time, truth().problem().end));
  }

  void judge_coverage() {
    for (Measured& row : result_.rows) {
      const Missing missing = missing_from(result_, row);
      row.missing = missing.words;
      const bool fails =
          (demands_.within && row.is_finest) || (gives_the_order(row) && missing.is_gross);
      if (!row.missing.empty())
        (fails ? result_.failures : result_.warnings).push_back(row.missing);
    }
  }

  void judge_time() {
    const double end = truth().problem().end;
    if (last_.time >= end || same_time(last_.time, end)) return;
    (demands_.within || demands_.order ? result_.failures : result_.warnings)
        .push_back(fmt::format("{} stops at t = {}, so the case's end, t = {}, is missing. If it "
                               "is meant to, add --set time.end={}",
                               last_.answer->file, time_text(last_.time, end),
                               time_text(end, last_.time), last_.time));
  }

  [[nodiscard]] std::string farthest_row(const Measured& row) const {
    const std::vector<double>& distances = row.comparison.distances;
    const std::size_t i = std::ranges::max_element(distances) - distances.begin();
    std::string quantity;
    for (const auto& [name, norms] : row.comparison.field_errors) {
      if (demands_.sampling.at_y && norms.linf == row.distance())
        quantity = ", and its error is in " + name;
    }
    return fmt::format("its farthest row is on line {}, at {}{}", row.slice->lines[i],
                       place_in_words(result_, row, {row.slice->places[i], row.slice->places[i]}),
                       quantity);
  }

  void judge_distance(double within) {
    const Measured& worst = result_.worst();
    const double distance = worst.distance();
    if (distance + uncertainty() <= within) return;
    if (distance - uncertainty() > within) {
      result_.failures.push_back(
          fmt::format("{} is at a distance of {:.3g}, which is not within {:g}; {}", name_of(worst),
                      distance, within, farthest_row(worst)));
    } else {
      result_.failures.push_back(
          fmt::format("it cannot be told whether {} is within {:g}: its distance is {:.3g}, and "
                      "the truth is uncertain by {:.1e}",
                      name_of(worst), within, distance, uncertainty()));
    }
  }

  void judge_order(double order) {
    if (last_.order && *last_.order > order + surprising_excess) {
      result_.warnings.push_back(fmt::format(
          "the order of {} is {:.2f}, far above {:g}; {} may be too coarse to show the true "
          "order, or the sizes may be wrong",
          name_of(last_), *last_.order, order, last_.coarser->answer->file));
    }
    if (last_.order && *last_.order >= order - order_shortfall) return;
    const Measured& farther = last_.distance() > last_.coarser->distance() ? last_ : *last_.coarser;
    if (last_.order) {
      result_.failures.push_back(
          fmt::format("the order of {} is {:.2f}, which falls short of {:g}; {}", name_of(last_),
                      *last_.order, order, farthest_row(last_)));
    } else if (result_.is_lost(farther)) {
      result_.failures.push_back(
          fmt::format("{} is too far from the truth to give an order: its distance is {:.3g}, and "
                      "the pulse is {:.3g} high; {}",
                      name_of(farther), farther.distance(), peak_of(truth().at(farther.time)),
                      farthest_row(farther)));
    } else {
      result_.failures.push_back(
          fmt::format("the order of {} cannot be told, since the truth is uncertain by {:.1e}; "
                      "compare coarser files",
                      name_of(last_), uncertainty()));
    }
  }

  /// An order may well fall from above to the true one, which is a whole number.
  bool warn_of_trend() {
    if (!last_.order) return false;
    const double order = *last_.order;
    const double before = last_.coarser->order.value_or(order);
    const double aim = demands_.order.value_or(std::max(std::ceil(order - usual_fall), 1.0));
    std::string trend;
    if (std::abs(order) < stalled_order) {
      trend = fmt::format("the distance has stalled near {:.0e}", last_.distance());
    } else if (order < before - usual_fall && order < aim - usual_fall &&
               order < std::round(before) - usual_fall) {
      trend = fmt::format("the order falls as the mesh is refined, from {:.2f} to {:.2f}", before,
                          order);
    }
    if (trend.empty()) return false;
    result_.warnings.push_back(trend + ", at " + last_.answer->file +
                               ". The usual causes are a time step that was not "
                               "refined with the mesh, too few digits in the file, and a small "
                               "mistake in a coefficient or in the data");
    return true;
  }

  void name_the_unchecked() {
    if (!demands_.within && !demands_.order) {
      result_.notes.emplace_back("nothing is judged without --within or --order");
      return;
    }
    for (const Measured& first : result_.rows) {
      if (first.slice != first.answer->slices.data()) continue;
      Names times;
      for (const Measured& row : std::span(&first, first.answer->slices.size())) {
        if (!(demands_.within && row.is_finest) && !gives_the_order(row))
          times.push_back(time_text(row.time, truth().problem().end));
      }
      if (times.empty()) continue;
      constexpr std::size_t most_listed = 5;
      std::string when = fmt::format(" at t = {}", fmt::join(times, ", "));
      if (times.size() > most_listed)
        when = fmt::format(" at {} times, from t = {} to {}", times.size(), times.front(),
                           times.back());
      result_.notes.push_back(fmt::format(
          "{} is measured, but not checked{}, because {}", first.answer->file,
          times.size() == first.answer->slices.size() ? "" : when,
          first.is_finest ? "only --within judges every time" : "there is a finer file"));
    }
  }

  Verification& result_;
  const Demands& demands_;
  const Measured& last_;
};

}  // namespace

void judge(Verification& verified) { Judge(verified).judge(); }

}  // namespace shortpulse::harness
