#include "pulse/collocation/tile_stepper.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "dg/core/legendre.hpp"
#include "dg/core/require.hpp"

namespace shortpulse::detail {
namespace {

// Each of these multiplies the tolerance. They are set so that each kind of error comes to about
// the tolerance; the study `accuracy` measures the sum.
constexpr double tail_allowed = 10;
constexpr double merged_tail_allowed = 3;
constexpr double quiet_below = 0.2;
constexpr double time_allowed = 5;
constexpr double time_tail_allowed = 3;
/// What an iteration leaves undone has one sign in all tiles, so it adds up along the mesh and
/// moves the pulse. In u, a shift counts times the slope, and the equation amplifies it by as much
/// again. So the iteration's tolerance is divided by 1 plus this times the square of the steepest
/// slope.
constexpr double iteration_gain = 30;
/// With a horizon, strong waves have their own tighter tolerance, so weak ones can have this much
/// more. Their tails add up from step to step, and so lose that leeway in runs longer than this.
constexpr double weak_leeway = 4;
constexpr double longest_with_leeway = 1000;

// The nonlinear part of a tile may be left out, or found in single precision, up to these many
// times the iteration's tolerance, and while r is this close to 1.
constexpr double neglect_allowed = 0.5;
constexpr double single_precision_allowed = 1e7;
constexpr double weakest_r = 0.1;

/// An error changes the speed of the pulse's strongest waves, and so grows. The rate is about this
/// times the field where the error is made and the pulse's slope, and more if the pulse is steep.
constexpr double nonlinear_frequency = 0.022;
constexpr double steepest_counted = 10;
/// Cells are merged in one step of these many, since looking is dear and waiting is cheap.
constexpr std::size_t steps_between_merges = 4;
/// The iteration converges as (width * step * |r|)^n / n!^2, so that product is held below this.
constexpr double largest_tile = 45;
constexpr double round_off = 2e-16;
constexpr double finest_tolerance = 1e-14;
constexpr double blow_up = 1e6;
constexpr std::size_t deepest = 64;

double largest(const double* values, std::size_t count) {
  double most = 0;
  for (std::size_t i = 0; i < count; ++i) most = std::max(most, std::abs(values[i]));
  return most;
}

double dot(const NodalMap::Column& row, const double* values, std::size_t count) {
  return std::inner_product(values, values + count, row.begin(), 0.0);
}

/// A cell holds under two waves, so its slopes show a field that its edge may miss.
double field_of(const Survey& sizes) { return std::max(sizes.edge, sizes.slope / 3); }

}  // namespace

TileStepper::TileStepper(const Formulation& form, const Method& method)
    : form_(form),
      method_(method),
      kernels_(tile_kernels(method.vector_target, form.rules.nodes)),
      weak_kernels_(weak_kernels(method.vector_target)),
      linear_tiles_(form.rules, method.vector_target),
      adapts_mesh_(!method.fixed_mesh),
      adapts_step_(method.integrator == Integrator::adaptive),
      tolerance_(method.tolerance),
      waiting_values_((deepest + 1) * form.stride()),
      rule_{form.rules.space, {}},
      single_rule_{form.rules.single_space, {}} {
  waiting_.reserve(deepest);
  for (std::size_t j = 0; j < stages; ++j)
    std::copy_n(&gauss_rule(stages)[j].weighted[stages - 4], 4, to_last_modes_[j].begin());
}

State TileStepper::start() {
  const Problem& problem = form_.problem;
  const std::size_t pieces = problem.mesh.cells();
  double slope = 0;  // in y, as the cells see it
  double slope_in_x = 0;
  double peak = 0;
  for (std::size_t j = 0; j < pieces; j += 1 + pieces / 300) {
    const double y = problem.mesh.point(j, 0);
    const double aside = 1e-3 * std::min(problem.mesh.width(j), 1.0);
    const Point here = problem.initial(y);
    const Point near = problem.initial(y + aside);
    const double change = form_.c * problem.equation.distance(here.q, near.q);
    peak = std::max(peak, problem.equation.largest_modulus(here.q));
    slope = std::max(slope, change / aside);
    slope_in_x = std::max(slope_in_x, change / (std::abs(near.x - here.x) + 1e-300));
  }
  sensitivity_ = nonlinear_frequency * form_.c * slope * (1 + std::min(slope, steepest_counted));
  iteration_share_ = 1 / (1 + iteration_gain * std::pow(std::min(slope_in_x, steepest_counted), 2));
  State state = starting_state(form_, method_, merged_tail_allowed * tolerance_at(peak));
  for (std::size_t j = 0; j < state.leaves.size(); ++j) {
    const Survey sizes = survey(&state.values[j * form_.stride()]);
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
  finish(next);
  return excess_;
}

void TileStepper::begin(const State& from, double to, State& next) {
  time_ = from.time;
  step_ = to - from.time;
  length_ = from.leaves.front().right - from.leaves.back().left;
  // Errors in time add up from step to step. In this proportion they do so to a logarithm.
  share_of_step_ = step_ / to;
  excess_ = 0;
  quiet_run_ = 0;
  leeway_ = 1;
  next.time = to;
  next.anchor = from.anchor;
  next.h0_outflow = from.h0_outflow;
  next.h2_outflow = from.h2_outflow;
  next.leaves.clear();
  next.values.clear();
  for (std::size_t j = 0; j < stages; ++j) {
    rule_.time.b[j] = step_ * unit_step().b[j];
    for (std::size_t i = 0; i < stages; ++i) rule_.time.a[j][i] = step_ * unit_step().a[j][i];
    single_rule_.time.b[j] = static_cast<float>(rule_.time.b[j]);
    std::copy_n(rule_.time.a[j].begin(), stages, single_rule_.time.a[j].begin());
    const Point right = form_.right_point(time_ + step_ * (1 + gauss_rule(stages)[j].xi) / 2);
    const Components q = form_.own(right.q);
    const Components q_s = form_.own(right.q_s);
    for (std::size_t a = 0; a < form_.components(); ++a) {
      q_[a][j] = q[a];
      q_s_[a][j] = q_s[a];
      if (form_.angles) next.h2_outflow += rule_.time.b[j] * form_.h2_flux(form_.r_of(right, a));
    }
    next.anchor -= rule_.time.b[j] * form_.c / 2 * form_.problem.equation.pair(right.q, right.q);
    next.h0_outflow += rule_.time.b[j] * h0_flux(j);
  }
}

TileStepper::Outcome TileStepper::advance_leaf(const Leaf& leaf, const double* start, State& next) {
  const std::size_t stride = form_.stride();
  const Survey sizes = survey(start);
  const bool quiet = adapts_mesh_ && is_quiet(start, sizes);
  tolerance_here_ = tolerance_at(field_of(sizes));
  const std::size_t used = next.values.size();
  next.values.insert(next.values.end(), start, start + stride);
  if (quiet) {
    for (std::size_t a = 0; a < form_.components(); ++a) {
      const double gain =
          2 * dot(form_.rules.weights, start + form_.slope_offset(a), form_.rules.nodes);
      for (double& q : q_[a]) q -= gain;
    }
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

  size_ = std::max(size_of_r, sizes.edge);
  const double noise = round_off * size_ * (4 + size_of_r * step_);
  const double tolerance = adapts_step_ ? iteration_share_ * tolerance_here_ * share_of_step_ : 0;
  const double leeway = method_.horizon > 0 ? weak_leeway : 1;
  const bool weak =
      splits && adapts_step_ && solve_weak(leaf, start, sizes, leeway * tolerance + noise, end);
  leeway_ =
      weak ? std::clamp(leeway * longest_with_leeway / (method_.horizon + 1), 1.0, leeway) : 1;
  const Iterations iterations =
      weak ? Iterations{.converged = true} : solve_fully(leaf, start, tolerance + noise, end);
  ++counts_->tiles;

  const double rough = kernels_.tail(form_.rules.tail, end, form_.unknowns());
  double excess = iterations.converged && std::isfinite(rough) ? 0 : HUGE_VAL;
  for (std::size_t a = 0; adapts_step_ && a < form_.components(); ++a) {
    excess = std::max(excess, time_excess(left_[a]));
  }
  excess_ = std::max(excess_, excess);
  if (excess > 1) return Outcome::step_too_long;
  if (splits && rough > leeway_ * tail_allowed * tolerance_here_ + 10 * noise)
    return Outcome::split;

  for (std::size_t a = 0; a < form_.components(); ++a) {
    q_[a] = left_[a];
    for (std::size_t j = 0; j < stages; ++j) q_s_[a][j] -= rate_gain_[a][j];
  }
  last_half_width_ = leaf.half_width();
  if (detector_ != nullptr && !weak)
    detector_->look(std::span(r_).first(form_.count), iterations.least_r, size_of_r, leaf);
  return Outcome::done;
}

/// Returns whether the tile was weak enough.
bool TileStepper::solve_weak(const Leaf& leaf, const double* start, const Survey& sizes,
                             double tolerance, double* end) {
  const double half_width = leaf.half_width();
  const double reach = step_ * field_of(sizes);
  const double harmless = tolerance / (reach + 1e-300);
  const Weakness weakness{
      .rule = single_rule_,
      .half_width = half_width,
      .deviation = std::max(sizes.most_r - half_width, half_width - sizes.least_r),
      .negligible = neglect_allowed * harmless,
      .slight = std::min(single_precision_allowed * harmless, weakest_r * half_width),
      .reach = reach};
  if (weakness.deviation > weakness.slight) return false;
  // The outflow of H2 needs r within the last tile.
  if (form_.angles && leaf.left == form_.problem.mesh.left()) return false;
  const LinearTile& linear = linear_tile(leaf);
  for (std::size_t system = 0; system < form_.count; ++system) {
    const auto solved =
        weak_kernels_.solve(tile_of(system, &linear, start, tolerance, end), weakness);
    if (!solved) return false;
    counts_->sweeps += solved->count;
  }
  return true;
}

Iterations TileStepper::solve_fully(const Leaf& leaf, const double* start, double tolerance,
                                    double* end) {
  Iterations all{.converged = true};
  for (std::size_t system = 0; system < form_.count; ++system) {
    const double mean_r =
        dot(form_.rules.weights, start + form_.r_offset(system), form_.rules.nodes);
    const bool near_linear = adapts_mesh_ && std::abs(mean_r / leaf.half_width() - 1) < 0.2;
    const Iterations one = kernels_.solve(
        tile_of(system, near_linear ? &linear_tile(leaf) : nullptr, start, tolerance, end));
    all.converged = all.converged && one.converged;
    all.least_r += one.least_r / static_cast<double>(form_.count);
    counts_->sweeps += one.count;
  }
  return all;
}

Tile TileStepper::tile_of(std::size_t system, const LinearTile* linear, const double* start,
                          double tolerance, double* end) {
  const std::size_t at = form_.r_offset(system);
  const std::size_t first = system * form_.slopes();
  return {rule_,
          step_,
          form_.couplings,
          linear,
          start + at,
          &q_[first],
          tolerance,
          end + at,
          &left_[first],
          &rate_gain_[first],
          r_[system].data()};
}

// Leaves of one depth differ in width by round-off, which is not to make them different tiles.
const LinearTile& TileStepper::linear_tile(const Leaf& leaf) {
  const auto parts = static_cast<std::int64_t>(2 * std::bit_floor(leaf.path));
  return linear_tiles_(step_ * length_ / static_cast<double>(parts));
}

Survey TileStepper::survey(const double* values) const {
  Survey all = kernels_.survey(values, q_.data(), form_.slopes());
  for (std::size_t system = 1; system < form_.count; ++system) {
    const Survey one = kernels_.survey(values + form_.r_offset(system),
                                       &q_[system * form_.slopes()], form_.slopes());
    all = {std::min(all.least_r, one.least_r), std::max(all.most_r, one.most_r),
           std::max(all.slope, one.slope), std::max(all.edge, one.edge)};
  }
  return all;
}

double TileStepper::tolerance_at(double field) const {
  const double time_left = std::max(method_.horizon - time_, 0.0);
  const double growth = 1 + sensitivity_ * field * time_left;
  return std::max(tolerance_ / growth, std::min(tolerance_, finest_tolerance));
}

// A skipped leaf keeps its slopes while q moves at its right edge, so the leaves to its left see an
// offset. The wider margin after a skipped leaf keeps that offset from waking them.
bool TileStepper::is_quiet(const double* start, const Survey& sizes) const {
  if (sizes.edge > (quiet_run_ > 0 ? 4 : 1) * quiet_below * tolerance_) return false;
  for (std::size_t a = 0; a < form_.components(); ++a) {
    const auto fall = form_.rules.to_right_edge(start + form_.slope_offset(a));
    if (largest(fall.data(), fall.size()) > 2 * quiet_below * tolerance_) return false;
  }
  return true;
}

/// About the most that |r| h/2 can reach, since a slope can turn into r.
double TileStepper::largest_r(const Survey& sizes) const {
  return std::max({sizes.most_r, -sizes.least_r, form_.c * sizes.slope});
}

// The step is of order 16 and the stages show modes up to 7, so their decay is carried forward; but
// only for six modes more, because weak harmonics that the stages hide decay more slowly.
// Modes that are below the tolerance as they stand need not decay: they cannot add up to more.
double TileStepper::time_excess(const Stages& q) const {
  std::array<double, 4> modes{};
  for (std::size_t j = 0; j < stages; ++j) {
    for (std::size_t i = 0; i < 4; ++i) modes[i] += to_last_modes_[j][i] * q[j];
  }
  const double last = std::abs(modes[3]) + std::abs(modes[2]);
  const double decay = std::min(last / (std::abs(modes[1]) + std::abs(modes[0]) + 1e-300), 1.0);
  const double as_it_stands =
      last / (time_tail_allowed * tolerance_here_ + 100 * round_off * size_);
  const double carried = last * decay * decay * decay /
                         (time_allowed * tolerance_here_ * share_of_step_ + round_off * size_);
  return std::min(as_it_stands * as_it_stands, carried);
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
        4 * std::max(largest_r(survey(halves[0])), largest_r(survey(halves[1]))) * step_ >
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

void TileStepper::finish(State& next) {
  for (std::size_t j = 0; j < stages; ++j) next.h0_outflow -= rule_.time.b[j] * h0_flux(j);
  if (!form_.angles) return;
  const std::size_t nodes = form_.rules.nodes;
  const double* const skipped = &next.values[next.values.size() - form_.stride()];
  const double half_width = quiet_run_ > 0 ? next.leaves.back().half_width() : last_half_width_;
  for (std::size_t i = 0; i < nodes; ++i) {
    const double at_left = cardinal(nodes, i, -1) / half_width;
    for (std::size_t system = 0; system < form_.count; ++system) {
      for (std::size_t j = 0; j < stages; ++j) {
        const double r = quiet_run_ > 0 ? skipped[form_.r_offset(system) + i] : r_[system][i][j];
        next.h2_outflow -= rule_.time.b[j] * form_.h2_flux(at_left * r);
      }
    }
  }
}

/// At the edge that the step has reached.
double TileStepper::h0_flux(std::size_t stage) const {
  double w = 0;
  double rates = 0;
  for (std::size_t a = 0; a < form_.components(); ++a) {
    w += form_.weight(a) * q_[a][stage] * q_[a][stage];
    rates += form_.weight(a) * q_s_[a][stage] * q_s_[a][stage];
  }
  return form_.c * form_.c * w * w / 4 - rates;
}

}  // namespace shortpulse::detail
