#include "pulse/collocation/state.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <ranges>

#include "dg/core/algebra.hpp"

namespace shortpulse::detail {
namespace {

Mesh mesh_of(const State& state) {
  std::vector<double> edges;
  edges.reserve(state.leaves.size() + 1);
  for (const Leaf& leaf : std::views::reverse(state.leaves)) edges.push_back(leaf.left);
  edges.push_back(state.leaves.front().right);
  return Mesh(std::move(edges));
}

/// The field whose values at the nodes of each leaf, taken from right to left, are given by `at`.
Field nodal_field(const Formulation& form, const State& state, const Mesh& mesh, const auto& at) {
  const std::size_t nodes = form.rules.nodes;
  Field field(mesh, static_cast<int>(nodes) - 1);
  for (std::size_t leaf = 0; leaf < mesh.cells(); ++leaf) {
    const double* const values = &state.values[leaf * form.stride()];
    NodalMap::Column given{};
    for (std::size_t i = nodes; i-- > 0;)
      given[i] = at(values + i, state.leaves[leaf].half_width());
    std::copy_n(form.rules.to_modes(given.data()).begin(), nodes,
                field.modes(mesh.cells() - 1 - leaf).begin());
  }
  return field;
}

}  // namespace

Formulation::Formulation(Problem given, std::size_t nodes)
    : problem(std::move(given)),
      rules(nodes),
      c(problem.equation.c),
      angles(!problem.equation.has(Route::coupled_dispersionless)),
      count(angles ? problem.equation.components() : 1) {
  if (angles) {
    couplings = {-c * c};
    to_own_ = problem.equation.angles;
    from_own_ = inverse(to_own_);
    return;
  }
  const Diagonalised basis = diagonalise(problem.equation.pairing);
  for (std::size_t a = 0; a < problem.equation.components(); ++a) {
    couplings.push_back(-c * c * basis.weights[a]);
  }
  to_own_ = basis.to_diagonal;
  from_own_ = basis.from_diagonal;
}

Components Formulation::own(const Components& q) const { return multiply(to_own_, q); }

double Formulation::r_of(const Point& point, std::size_t system) const {
  return angles ? std::cos(c * point.z[system]) : c * point.rho - (c - 1);
}

Point Formulation::right_point(double time) const {
  return problem.right ? problem.right(time) : Point{};
}

Snapshot Formulation::snapshot(const State& state) const {
  const Mesh mesh = mesh_of(state);
  const auto field = [&](const auto& at) { return nodal_field(*this, state, mesh, at); };
  const Point right = right_point(state.time);
  Field rho = field([&](const double* values, double half_width) {
    double sum = 0;
    for (std::size_t system = 0; system < count; ++system) sum += values[r_offset(system)];
    return (sum / (half_width * static_cast<double>(count)) + c - 1) / c;
  });
  std::vector<Field> q_y;
  q_y.reserve(components());
  for (std::size_t a = 0; a < components(); ++a) {
    q_y.push_back(
        field([&](const double* values, double half) { return values[slope_offset(a)] / half; }));
  }
  Snapshot now{.equation = problem.equation,
               .time = state.time,
               .x = rho.antiderivative(state.anchor),
               .rho = std::move(rho),
               .q_y = multiply(from_own_, q_y)};
  for (std::size_t a = 0; a < components(); ++a) {
    now.q.push_back(now.q_y[a].antiderivative(right.q[a]));
    if (!angles) continue;
    double z = right.z[a];
    now.z.push_back(field([&](const double* values, double /*half_width*/) {
      const double turn = std::atan2(c * values[slope_offset(a)], values[r_offset(a)]) - c * z;
      return z += std::remainder(turn, 2 * std::numbers::pi) / c;
    }));
  }
  return now;
}

std::map<std::string, Invariant> Formulation::invariants(const State& state) const {
  if (angles) {
    double h2 = 0;
    for (const Field& z : snapshot(state).z) {
      const Field slope = z.derivative();
      for (std::size_t j = 0; j < z.mesh().cells(); ++j) {
        for (const double mode : slope.modes(j)) h2 += z.mesh().width(j) * mode * mode;
      }
    }
    return {{"H2", {.value = h2, .outflow = state.h2_outflow}}};
  }
  Components edge = own(right_point(state.time).q);
  long double h0 = 0;  // so that a measured drift is the state's, and not this sum's
  long double h1 = 0;
  for (std::size_t leaf = 0; leaf < state.leaves.size(); ++leaf) {
    const double* const r = &state.values[leaf * stride()];
    double h0_here = 0;
    double k = 0;
    for (std::size_t i = 0; i < rules.nodes; ++i) k += rules.weights[i] * r[i] * r[i];
    for (std::size_t a = 0; a < slopes(); ++a) {
      const double* const slope = r + slope_offset(a);
      const NodalMap::Column fall = rules.to_right_edge(slope);
      const double share = weight(a);
      double mean = 0;
      for (std::size_t i = 0; i < rules.nodes; ++i) {
        const double q = edge[a] - fall[i];
        h0_here += rules.weights[i] * share * r[i] * q * q;
        k -= rules.weights[i] * couplings[a] * slope[i] * slope[i];
        mean += rules.weights[i] * slope[i];
      }
      edge[a] -= 2 * mean;
    }
    h0 += 2 * h0_here;
    h1 += 2 * k / state.leaves[leaf].half_width();
  }
  return {{"H0", {.value = static_cast<double>(h0), .outflow = state.h0_outflow}},
          {"H1", {.value = static_cast<double>(h1)}}};
}

}  // namespace shortpulse::detail
