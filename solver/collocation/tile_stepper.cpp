#include "collocation/tile_stepper.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "core/legendre.hpp"
#include "core/require.hpp"

namespace shortpulse::detail {
namespace {

// Each of these multiplies the tolerance. They are set so that each kind of error comes to about
// the tolerance; the study `accuracy` measures the sum.
constexpr double tail_allowed = 10;
constexpr double merged_tail_allowed = 3;
constexpr double quiet_below = 0.2;
constexpr double time_allowed = 5;
constexpr double time_tail_allowed = 3;
constexpr double iteration_allowed = 3;

/// The iteration converges as (width * step * |r|)^n / n!^2, so that product is held below this.
constexpr double largest_tile = 30;
constexpr double round_off = 2e-16;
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

}  // namespace

TileStepper::TileStepper(const Formulation& form, const Method& method)
    : form_(form),
      method_(method),
      kernels_(tile_kernels(method.vector_target, form.rules.nodes)),
      adapts_mesh_(!method.fixed_mesh),
      adapts_step_(method.integrator == Integrator::adaptive),
      tolerance_(method.tolerance),
      waiting_values_((deepest + 1) * form.stride()),
      linear_(4) {
  waiting_.reserve(deepest);
}

State TileStepper::start() {
  State state = starting_state(form_, method_, merged_tail_allowed * tolerance_);
  for (std::size_t j = 0; j < state.leaves.size(); ++j) {
    const double* const values = &state.values[j * form_.stride()];
    first_largest_r_ =
        std::max({first_largest_r_, 1.0, largest_r(values) / state.leaves[j].half_width()});
  }
  return state;
}

double TileStepper::operator()(const State& from, double to, State& next, Statistics& counts,
                               FoldDetector* detector) {
  counts_ = &counts;
  detector_ = detector;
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
  // Errors in time add up from step to step. In this proportion they do so to a logarithm.
  step_tolerance_ = tolerance_ * step_ / to;
  excess_ = 0;
  quiet_run_ = 0;
  next.time = to;
  next.anchor = from.anchor;
  next.h0_outflow = from.h0_outflow;
  next.h2_outflow = from.h2_outflow;
  next.leaves.clear();
  next.values.clear();
  for (std::size_t j = 0; j < stages; ++j) {
    rule_.b[j] = step_ * unit_step().b[j];
    for (std::size_t i = 0; i < stages; ++i) rule_.a[j][i] = step_ * unit_step().a[j][i];
    const Point right = form_.right_point(time_ + step_ * (1 + gauss_rule(stages)[j].xi) / 2);
    const Components q = form_.own(right.q);
    const Components q_s = form_.own(right.q_s);
    for (std::size_t a = 0; a < form_.components(); ++a) {
      q_[a][j] = q[a];
      q_s_[a][j] = q_s[a];
      if (form_.angles) next.h2_outflow += rule_.b[j] * form_.h2_flux(form_.r_of(right, a));
    }
    next.anchor -= rule_.b[j] * form_.c / 2 * form_.problem.equation.pair(right.q, right.q);
    next.h0_outflow += rule_.b[j] * h0_flux(j);
  }
}

TileStepper::Outcome TileStepper::advance_leaf(const Leaf& leaf, const double* start, State& next) {
  const std::size_t stride = form_.stride();
  const bool quiet = adapts_mesh_ && is_quiet(start);
  const std::size_t used = next.values.size();
  next.values.insert(next.values.end(), start, start + stride);
  if (quiet) {
    for (std::size_t a = 0; a < form_.components(); ++a) {
      const double gain =
          2 * dot(form_.rules.weights, start + form_.slope_offset(a), form_.rules.nodes);
      for (double& q : q_[a]) q -= gain;
    }
  } else if (const Outcome outcome = solve(leaf, start, &next.values[used]);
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
  if (adapts_mesh_) merge_last(next, quiet);
  return Outcome::done;
}

TileStepper::Outcome TileStepper::solve(const Leaf& leaf, const double* start, double* end) {
  const double size_of_r = largest_r(start);
  if (!(size_of_r <= blow_up * first_largest_r_ * leaf.half_width())) {
    throw Breakdown(time_, join("the solution blows up near y = ", leaf.left));
  }
  const bool splits = adapts_mesh_ && leaf.can_split();
  if (splits && 2 * size_of_r * step_ > largest_tile) return Outcome::split;

  size_ = size_of_r;
  for (std::size_t a = 0; a < form_.components(); ++a) {
    size_ = std::max(size_, std::abs(q_[a][0]));
  }
  const double noise = round_off * size_ * (4 + size_of_r * step_);
  const double tolerance = (adapts_step_ ? iteration_allowed * step_tolerance_ : 0) + noise;
  bool converged = true;
  double least_r = 0;
  for (std::size_t system = 0; system < form_.count; ++system) {
    const std::size_t at = form_.r_offset(system);
    const std::size_t first = system * form_.slopes();
    const Iterations iterations =
        kernels_.solve({form_.rules.space, rule_, step_, form_.couplings,
                        linear_guess(leaf, start + at), start + at, &q_[first], tolerance, end + at,
                        &left_[first], &rate_gain_[first], r_[system].data()});
    converged = converged && iterations.converged;
    least_r += iterations.least_r / static_cast<double>(form_.count);
    counts_->sweeps += iterations.count;
  }
  ++counts_->tiles;

  const double rough = tail(end);
  double excess = converged && std::isfinite(rough) ? 0 : HUGE_VAL;
  for (std::size_t a = 0; adapts_step_ && a < form_.components(); ++a) {
    excess = std::max(excess, time_excess(left_[a]));
  }
  excess_ = std::max(excess_, excess);
  if (excess > 1) return Outcome::step_too_long;
  if (splits && rough > tail_allowed * tolerance_ + 10 * noise) return Outcome::split;

  for (std::size_t a = 0; a < form_.components(); ++a) {
    q_[a] = left_[a];
    for (std::size_t j = 0; j < stages; ++j) q_s_[a][j] -= rate_gain_[a][j];
  }
  last_half_width_ = leaf.half_width();
  if (detector_ != nullptr)
    detector_->look(std::span(r_).first(form_.count), least_r, size_of_r, leaf);
  return Outcome::done;
}

const LinearTile* TileStepper::linear_guess(const Leaf& leaf, const double* r) {
  const double mean_r = dot(form_.rules.weights, r, form_.rules.nodes) / leaf.half_width();
  if (!adapts_mesh_ || std::abs(mean_r - 1) > 0.2) return nullptr;
  // Leaves of one depth differ in width by round-off, which is not to be in the key.
  const int depth = std::bit_width(leaf.path);
  const double product = step_ * form_.problem.mesh.length() / static_cast<double>(1ULL << depth);
  Linear& cached = linear_[depth % linear_.size()];
  if (cached.product != product) {
    const std::span terms(form_.rules.linear_series);
    kernels_.sum_series(
        terms.first(std::min(terms.size(), 10 + static_cast<std::size_t>(2 * product))), product,
        cached.map);
    cached.product = product;
  }
  return &cached.map;
}

// A skipped leaf keeps its slopes while q moves at its right edge, so the leaves to its left see an
// offset. The wider margin after a skipped leaf keeps that offset from waking them.
bool TileStepper::is_quiet(const double* start) const {
  const double limit = (quiet_run_ > 0 ? 4 : 1) * quiet_below * tolerance_;
  for (std::size_t a = 0; a < form_.components(); ++a) {
    if (largest(q_[a].data(), stages) > limit) return false;
    const auto fall = form_.rules.to_right_edge(start + form_.slope_offset(a));
    if (largest(fall.data(), fall.size()) > 2 * quiet_below * tolerance_) return false;
  }
  return true;
}

/// About the most that |r| h/2 can reach, since a slope can turn into r.
double TileStepper::largest_r(const double* values) const {
  const std::size_t nodes = form_.rules.nodes;
  double most = 0;
  for (std::size_t system = 0; system < form_.count; ++system) {
    const double* const r = values + form_.r_offset(system);
    most =
        std::max({most, largest(r, nodes), form_.c * largest(r + nodes, form_.slopes() * nodes)});
  }
  return most;
}

double TileStepper::tail(const double* values) const {
  const Rules& rules = form_.rules;
  double sum = 0;
  for (std::size_t at = 0; at < form_.stride(); at += rules.nodes) {
    for (const auto& row : rules.tail) sum += std::abs(dot(row, values + at, rules.nodes));
  }
  return sum;
}

// The step is of order 16 and the stages show modes up to 7, so their decay is carried forward; but
// only for six modes more, because weak harmonics that the stages hide decay more slowly.
// Modes that are below the tolerance as they stand need not decay: they cannot add up to more.
double TileStepper::time_excess(const Stages& q) const {
  static const std::vector<Node>& rule = gauss_rule(stages);
  std::array<double, 4> modes{};
  for (std::size_t j = 0; j < stages; ++j) {
    for (std::size_t i = 0; i < 4; ++i) modes[i] += rule[j].weighted[stages - 4 + i] * q[j];
  }
  const double last = std::abs(modes[3]) + std::abs(modes[2]);
  const double decay = std::min(last / (std::abs(modes[1]) + std::abs(modes[0]) + 1e-300), 1.0);
  const double as_it_stands = last / (time_tail_allowed * tolerance_ + 100 * round_off * size_);
  const double carried =
      last * decay * decay * decay / (time_allowed * step_tolerance_ + round_off * size_);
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
    if (rough > merged_tail_allowed * tolerance_) return;
    const bool both_quiet = quiet && quiet_run_ >= 2;
    if (!both_quiet &&
        4 * std::max(largest_r(halves[0]), largest_r(halves[1])) * step_ > 0.8 * largest_tile) {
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
  for (std::size_t j = 0; j < stages; ++j) next.h0_outflow -= rule_.b[j] * h0_flux(j);
  if (!form_.angles) return;
  const std::size_t nodes = form_.rules.nodes;
  const double* const skipped = &next.values[next.values.size() - form_.stride()];
  const double half_width = quiet_run_ > 0 ? next.leaves.back().half_width() : last_half_width_;
  for (std::size_t i = 0; i < nodes; ++i) {
    const double at_left = cardinal(nodes, i, -1) / half_width;
    for (std::size_t system = 0; system < form_.count; ++system) {
      for (std::size_t j = 0; j < stages; ++j) {
        const double r = quiet_run_ > 0 ? skipped[form_.r_offset(system) + i] : r_[system][i][j];
        next.h2_outflow -= rule_.b[j] * form_.h2_flux(at_left * r);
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
