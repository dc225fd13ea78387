#include "pulse/collocation/front.hpp"

#include <bit>

#include "dg/core/legendre.hpp"

namespace shortpulse::detail {
namespace {

// The nonlinear part of a tile may be left out, or found in single precision, up to these many
// times the iteration's tolerance, and while r is this close to 1.
constexpr double neglect_allowed = 0.5;
constexpr double single_precision_allowed = 1e7;
constexpr double weakest_r = 0.1;

}  // namespace

Front::Front(const Formulation& form, const Method& method)
    : form_(form),
      adapts_mesh_(!method.fixed_mesh),
      kernels_(tile_kernels(method.vector_target, form.rules.nodes)),
      weak_kernels_(weak_kernels(method.vector_target)),
      linear_tiles_(form.rules, method.vector_target),
      rule_{form.rules.space, {}},
      single_rule_{form.rules.single_space, {}} {}

void Front::start_at_right(const State& from, State& next) {
  step_ = next.time - from.time;
  length_ = from.leaves.front().right - from.leaves.back().left;
  next.anchor = from.anchor;
  next.h0_outflow = from.h0_outflow;
  next.h2_outflow = from.h2_outflow;
  for (std::size_t j = 0; j < stages; ++j) {
    rule_.time.b[j] = step_ * unit_step().b[j];
    for (std::size_t i = 0; i < stages; ++i) rule_.time.a[j][i] = step_ * unit_step().a[j][i];
    single_rule_.time.b[j] = static_cast<float>(rule_.time.b[j]);
    std::copy_n(rule_.time.a[j].begin(), stages, single_rule_.time.a[j].begin());
    const Point right = form_.right_point(from.time + step_ * (1 + gauss_rule(stages)[j].xi) / 2);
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

void Front::cross(const Leaf& leaf) {
  for (std::size_t a = 0; a < form_.components(); ++a) {
    q_[a] = left_[a];
    for (std::size_t j = 0; j < stages; ++j) q_s_[a][j] -= rate_gain_[a][j];
  }
  crossed_half_width_ = leaf.half_width();
}

void Front::skip(const double* values) {
  for (std::size_t a = 0; a < form_.components(); ++a) {
    const double gain =
        2 * dot(form_.rules.weights, values + form_.slope_offset(a), form_.rules.nodes);
    for (double& q : q_[a]) q -= gain;
  }
  crossed_half_width_ = 0;
}

bool Front::solve_weak(const Leaf& leaf, const double* start, const Survey& sizes, double tolerance,
                       double* end, Statistics& counts) {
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
    counts.sweeps += solved->count;
  }
  return true;
}

Iterations Front::solve_fully(const Leaf& leaf, const double* start, double tolerance, double* end,
                              Statistics& counts) {
  Iterations all{.converged = true};
  for (std::size_t system = 0; system < form_.count; ++system) {
    const double mean_r =
        dot(form_.rules.weights, start + form_.r_offset(system), form_.rules.nodes);
    const bool near_linear = adapts_mesh_ && std::abs(mean_r / leaf.half_width() - 1) < 0.2;
    const Iterations one = kernels_.solve(
        tile_of(system, near_linear ? &linear_tile(leaf) : nullptr, start, tolerance, end));
    all.converged = all.converged && one.converged;
    all.least_r += one.least_r / static_cast<double>(form_.count);
    counts.sweeps += one.count;
  }
  return all;
}

Tile Front::tile_of(std::size_t system, const LinearTile* linear, const double* start,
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
const LinearTile& Front::linear_tile(const Leaf& leaf) {
  const auto parts = static_cast<std::int64_t>(2 * std::bit_floor(leaf.path));
  return linear_tiles_(step_ * length_ / static_cast<double>(parts));
}

Survey Front::survey(const double* values) const {
  Survey all = kernels_.survey(values, q_.data(), form_.slopes());
  for (std::size_t system = 1; system < form_.count; ++system) {
    const Survey one = kernels_.survey(values + form_.r_offset(system),
                                       &q_[system * form_.slopes()], form_.slopes());
    all = {std::min(all.least_r, one.least_r), std::max(all.most_r, one.most_r),
           std::max(all.slope, one.slope), std::max(all.edge, one.edge)};
  }
  return all;
}

void Front::end_at_left(State& next) const {
  for (std::size_t j = 0; j < stages; ++j) next.h0_outflow -= rule_.time.b[j] * h0_flux(j);
  if (!form_.angles) return;
  const std::size_t nodes = form_.rules.nodes;
  const double* const skipped = &next.values[next.values.size() - form_.stride()];
  const bool was_skipped = crossed_half_width_ == 0;
  const double half_width = was_skipped ? next.leaves.back().half_width() : crossed_half_width_;
  for (std::size_t i = 0; i < nodes; ++i) {
    const double at_left = cardinal(nodes, i, -1) / half_width;
    for (std::size_t system = 0; system < form_.count; ++system) {
      for (std::size_t j = 0; j < stages; ++j) {
        const double r = was_skipped ? skipped[form_.r_offset(system) + i] : r_[system][i][j];
        next.h2_outflow -= rule_.time.b[j] * form_.h2_flux(at_left * r);
      }
    }
  }
}

double Front::h0_flux(std::size_t stage) const {
  double w = 0;
  double rates = 0;
  for (std::size_t a = 0; a < form_.components(); ++a) {
    w += form_.weight(a) * q_[a][stage] * q_[a][stage];
    rates += form_.weight(a) * q_s_[a][stage] * q_s_[a][stage];
  }
  return form_.c * form_.c * w * w / 4 - rates;
}

}  // namespace shortpulse::detail
