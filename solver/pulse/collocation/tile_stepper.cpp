#include "pulse/collocation/tile_stepper.hpp"

#include <cmath>

#include "dg/core/require.hpp"

namespace shortpulse::detail {
namespace {

// Each of these multiplies the tolerance. They are set so that each kind of error comes to about
// the tolerance; the study `accuracy` measures the sum.
constexpr double tail_allowed = 10;
constexpr double merged_tail_allowed = 3;
constexpr double quiet_below = 0.2;
/// With a horizon, strong waves have their own tighter tolerance, so weak ones can have this much
/// more. Their tails add up from step to step, and so lose that leeway in runs longer than this.
constexpr double weak_leeway = 4;
constexpr double longest_with_leeway = 1000;

/// Cells are merged in one step of these many, since looking is dear and waiting is cheap.
constexpr std::size_t steps_between_merges = 4;
/// The iteration converges as (width * step * |r|)^n / n!^2, so that product is held below this.
constexpr double largest_tile = 45;
constexpr double blow_up = 1e6;
constexpr std::size_t deepest = 64;

double largest(const double* values, std::size_t count) {
  double most = 0;
  for (std::size_t i = 0; i < count; ++i) most = std::max(most, std::abs(values[i]));
  return most;
}

}  // namespace

TileStepper::TileStepper(const Formulation& form, const Method& method)
    : form_(form),
      method_(method),
      tolerances_(form, method),
      front_(form, method),
      adapts_mesh_(!method.fixed_mesh),
      adapts_step_(method.integrator == Integrator::adaptive),
      waiting_values_((deepest + 1) * form.stride()) {
  waiting_.reserve(deepest);
}

State TileStepper::start() {
  State state = starting_state(form_, method_, merged_tail_allowed * tolerances_.at_first_peak());
  for (std::size_t j = 0; j < state.leaves.size(); ++j) {
    const Survey sizes = front_.survey(&state.values[j * form_.stride()]);
    first_largest_r_ =
        std::max({first_largest_r_, 1.0, largest_r(sizes) / state.leaves[j].half_width()});
  }
  return state;
}

double TileStepper::operator()(const State& from, double to, State& next, Statistics& counts,
                               FoldDetector* detector) {
  counts_ = &counts;
  detector_ = detector;
  merges_ = adapts_mesh_ && counts.steps % steps_between_merges == 0;
  begin(from, to, next);
  const std::size_t stride = form_.stride();
  const std::size_t nodes = form_.rules.nodes;
  for (std::size_t j = 0; j < from.leaves.size(); ++j) {
    waiting_.assign(1, from.leaves[j]);
    const double* start = &from.values[j * stride];
    while (!waiting_.empty()) {
      const Leaf leaf = waiting_.back();
      waiting_.pop_back();
      const Outcome outcome = advance_leaf(leaf, start, next);
      if (outcome == Outcome::step_too_long) return excess_;
      if (outcome == Outcome::split) {
        double* const halves = &waiting_values_[waiting_.size() * stride];
        for (std::size_t at = 0; at < stride; at += nodes) {
          for (const std::size_t side : {1, 0}) {  // the left half may take its parent's place
            std::copy_n(form_.rules.to_half[side](start + at).begin(), nodes,
                        halves + side * stride + at);
          }
        }
        waiting_.insert(waiting_.end(), {leaf.half(0), leaf.half(1)});
      }
      if (!waiting_.empty()) start = &waiting_values_[(waiting_.size() - 1) * stride];
    }
  }
  front_.end_at_left(next);
  return excess_;
}

void TileStepper::begin(const State& from, double to, State& next) {
  time_ = from.time;
  step_ = to - from.time;
  // Errors in time add up from step to step. In this proportion they do so to a logarithm.
  share_of_step_ = step_ / to;
  excess_ = 0;
  quiet_run_ = 0;
  leeway_ = 1;
  next.time = to;
  next.leaves.clear();
  next.values.clear();
  front_.start_at_right(from, next);
}

TileStepper::Outcome TileStepper::advance_leaf(const Leaf& leaf, const double* start, State& next) {
  const std::size_t stride = form_.stride();
  const Survey sizes = front_.survey(start);
  const bool quiet = adapts_mesh_ && is_quiet(start, sizes);
  tolerance_here_ = tolerances_.at(field_of(sizes), time_);
  const std::size_t used = next.values.size();
  next.values.insert(next.values.end(), start, start + stride);
  if (quiet) {
    front_.skip(start);
  } else if (const Outcome outcome = solve(leaf, start, sizes, &next.values[used]);
             outcome != Outcome::done) {
    next.values.resize(used);
    return outcome;
  }
  quiet_run_ = quiet ? quiet_run_ + 1 : 0;
  next.leaves.push_back(leaf);
  if (adapts_mesh_ && next.leaves.size() > method_.max_cells) {
    throw OutOfCells(time_,
                     join("it needs over ", method_.max_cells, " cells; ask for less accuracy, an ",
                          "earlier end, or a shorter domain"));
  }
  if (merges_) merge_last(next, quiet);
  return Outcome::done;
}

TileStepper::Outcome TileStepper::solve(const Leaf& leaf, const double* start, const Survey& sizes,
                                        double* end) {
  const double size_of_r = largest_r(sizes);
  if (!(size_of_r <= blow_up * first_largest_r_ * leaf.half_width())) {
    throw Breakdown(time_, join("the solution blows up near y = ", leaf.left));
  }
  const bool splits = adapts_mesh_ && leaf.can_split();
  if (splits && 2 * size_of_r * step_ > largest_tile) return Outcome::split;

  const double size = std::max(size_of_r, sizes.edge);
  const double noise = round_off * size * (4 + size_of_r * step_);
  const double tolerance =
      adapts_step_ ? tolerances_.iteration_share() * tolerance_here_ * share_of_step_ : 0;
  const double leeway = method_.horizon > 0 ? weak_leeway : 1;
  const bool weak =
      splits && adapts_step_ &&
      front_.solve_weak(leaf, start, sizes, leeway * tolerance + noise, end, *counts_);
  leeway_ =
      weak ? std::clamp(leeway * longest_with_leeway / (method_.horizon + 1), 1.0, leeway) : 1;
  const Iterations iterations =
      weak ? Iterations{.converged = true}
           : front_.solve_fully(leaf, start, tolerance + noise, end, *counts_);
  ++counts_->tiles;

  const double rough = front_.tail(end);
  double excess = iterations.converged && std::isfinite(rough) ? 0 : HUGE_VAL;
  for (std::size_t a = 0; adapts_step_ && a < form_.components(); ++a) {
    excess = std::max(
        excess, tolerances_.time_excess(front_.beyond(a), tolerance_here_, share_of_step_, size));
  }
  excess_ = std::max(excess_, excess);
  if (excess > 1) return Outcome::step_too_long;
  if (splits && rough > leeway_ * tail_allowed * tolerance_here_ + 10 * noise)
    return Outcome::split;

  front_.cross(leaf);
  if (detector_ != nullptr && !weak)
    detector_->look(front_.densities(), iterations.least_r, size_of_r, leaf);
  return Outcome::done;
}

// A skipped leaf keeps its slopes while q moves at its right edge, so the leaves to its left see an
// offset. The wider margin after a skipped leaf keeps that offset from waking them.
bool TileStepper::is_quiet(const double* start, const Survey& sizes) const {
  if (sizes.edge > (quiet_run_ > 0 ? 4 : 1) * quiet_below * method_.tolerance) return false;
  for (std::size_t a = 0; a < form_.components(); ++a) {
    const auto fall = form_.rules.to_right_edge(start + form_.slope_offset(a));
    if (largest(fall.data(), fall.size()) > 2 * quiet_below * method_.tolerance) return false;
  }
  return true;
}

/// About the most that |r| h/2 can reach, since a slope can turn into r.
double TileStepper::largest_r(const Survey& sizes) const {
  return std::max({sizes.most_r, -sizes.least_r, form_.c * sizes.slope});
}

void TileStepper::merge_last(State& next, bool quiet) {
  const Rules& rules = form_.rules;
  const std::size_t stride = form_.stride();
  while (next.leaves.size() >= 2) {
    const Leaf left = next.leaves.back();
    Leaf& right = next.leaves[next.leaves.size() - 2];
    if (left.path % 2 != 0 || right.path != left.path + 1) return;
    double* const whole = &next.values[next.values.size() - 2 * stride];
    const std::array<const double*, 2> halves{whole + stride, whole};
    double rough = 0;
    for (std::size_t at = 0; at < stride; at += rules.nodes) {
      for (std::size_t last = 0; last < 2; ++last) {
        rough += std::abs(dot(rules.tail_of_whole[0][last], halves[0] + at, rules.nodes) +
                          dot(rules.tail_of_whole[1][last], halves[1] + at, rules.nodes));
      }
    }
    if (rough > leeway_ * merged_tail_allowed * tolerance_here_) return;
    const bool both_quiet = quiet && quiet_run_ >= 2;
    if (!both_quiet &&
        4 * std::max(largest_r(front_.survey(halves[0])), largest_r(front_.survey(halves[1]))) *
                step_ >
            0.8 * largest_tile) {
      return;
    }
    for (std::size_t at = 0; at < stride; at += rules.nodes) {
      const NodalMap::Column from_left = rules.to_whole[0](halves[0] + at);
      const NodalMap::Column from_right = rules.to_whole[1](halves[1] + at);
      for (std::size_t i = 0; i < rules.nodes; ++i) whole[at + i] = from_left[i] + from_right[i];
    }
    right = {left.left, right.right, left.path / 2};
    next.leaves.pop_back();
    next.values.resize(next.values.size() - stride);
    if (!both_quiet) return;
    --quiet_run_;
  }
}

}  // namespace shortpulse::detail
