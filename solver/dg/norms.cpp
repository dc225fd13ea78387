#include <algorithm>
#include <cmath>
#include <numbers>
#include <shortpulse/norms.hpp>

#include "dg/core/legendre.hpp"
#include "dg/core/require.hpp"

namespace shortpulse {

using namespace detail;

namespace {

/// Places in a cell, whose errors are averaged with the weights of `rule`.
struct Probe {
  std::vector<Node> rule;
  double weight = 0;
};

std::vector<Probe> at_each(const std::vector<Node>& samples) {
  std::vector<Probe> probes;
  probes.reserve(samples.size());
  for (const Node& sample : samples)
    probes.push_back({{{sample.xi, 1, basis_at(sample.xi, max_modes)}}, sample.weight});
  return probes;
}

Point error_at(const Snapshot& snapshot, const Solution& solution, std::size_t cell,
               const Probe& probe) {
  const double turn = 2 * std::numbers::pi / snapshot.equation.c;
  Point error{.rho = 0};
  for (const Node& node : probe.rule) {
    const Point ours = point_with(snapshot, cell, node.basis);
    const Point exact = solution.at(snapshot.mesh().point(cell, node.xi), snapshot.time);
    error.rho += node.weight * (ours.rho - exact.rho);
    error.x += node.weight * (ours.x - exact.x);
    for (std::size_t a = 0; a < snapshot.q.size(); ++a)
      error.q[a] += node.weight * (ours.q[a] - exact.q[a]);
    for (std::size_t a = 0; a < snapshot.z.size(); ++a)
      error.z[a] += node.weight * std::remainder(ours.z[a] - exact.z[a], turn);
  }
  return error;
}

struct Sums {
  double sizes = 0;
  double squares = 0;
  double largest = 0;
};

/// With `by_width`, the weights give an integral over y; without, a mean over the cells. Each
/// quantity gets what `finish` makes of its sums.
template <class Finish>
auto measure(const Snapshot& snapshot, const Solution& solution, const std::vector<Probe>& probes,
             bool by_width, const Finish& finish) {
  const Equation& equation = snapshot.equation;
  require(solution.at && solution.equation.components() == equation.components(),
          "the solution does not belong to ", equation.name);
  std::vector<std::string> names = equation.fields;
  names.insert(names.end(), {"rho", "x"});
  for (std::size_t a = 0; a < snapshot.z.size(); ++a) {
    names.push_back(a == 0 ? "z" : names.back() + "_tilde");
  }

  std::vector<Sums> sums(names.size());
  const Mesh& mesh = snapshot.mesh();
  for (std::size_t cell = 0; cell < mesh.cells(); ++cell) {
    const double size = by_width ? mesh.width(cell) : 1 / static_cast<double>(mesh.cells());
    for (const Probe& probe : probes) {
      auto sum = sums.begin();
      const auto record = [&](double error) {
        sum->sizes += size * probe.weight * std::abs(error);
        sum->squares += size * probe.weight * error * error;
        if (std::isnan(error) || std::abs(error) > sum->largest) sum->largest = std::abs(error);
        ++sum;
      };
      const Point error = error_at(snapshot, solution, cell, probe);
      for (std::size_t f = 0; f < equation.fields.size(); ++f) record(equation.modulus(error.q, f));
      record(error.rho);
      record(error.x);
      for (std::size_t a = 0; a < snapshot.z.size(); ++a) record(error.z[a]);
    }
  }
  std::map<std::string, decltype(finish(Sums()))> result;
  for (std::size_t i = 0; i < names.size(); ++i) result[names[i]] = finish(sums[i]);
  return result;
}

Norms both_norms(const Sums& sums) { return {std::sqrt(sums.squares), sums.largest}; }

const std::vector<Node>& error_rule(const Snapshot& snapshot) {
  return gauss_rule(2 * snapshot.q.front().degree() + 5);
}

}  // namespace

Errors errors(const Snapshot& snapshot, const Solution& solution) {
  std::vector<Node> samples = error_rule(snapshot);
  samples.insert(samples.end(), {Node{.xi = -1}, Node{.xi = 1}});  // where DG errors peak
  return measure(snapshot, solution, at_each(samples), true, both_norms);
}

Errors paper_errors(const Snapshot& snapshot, const Solution& solution, double l2_factor) {
  std::vector<Node> samples;
  for (const double xi : {-0.9, -0.5, -0.1, 0.3, 0.7}) {
    samples.push_back({.xi = xi, .weight = l2_factor * l2_factor / 5});
  }
  return measure(snapshot, solution, at_each(samples), false, both_norms);
}

// The size of an error has a corner at each of its zeros, so it needs the finest rule.
ErrorsInOneNorm l1_errors(const Snapshot& snapshot, const Solution& solution) {
  return measure(snapshot, solution, at_each(gauss_rule(max_quadrature)), true,
                 [](const Sums& sums) { return sums.sizes; });
}

ErrorsInOneNorm mean_errors(const Snapshot& snapshot, const Solution& solution) {
  return measure(snapshot, solution, {{error_rule(snapshot), 1}}, true,
                 [](const Sums& sums) { return std::sqrt(sums.squares); });
}

ErrorsInOneNorm radau_errors(const Snapshot& snapshot, const Solution& solution, int degree) {
  Field radau(Mesh::uniform(-1, 1, 1), degree + 1);  // L_k + L_(k+1)
  for (const int i : {degree, degree + 1}) radau.modes(0)[i] = 1 / end_value[i];
  std::vector<Node> samples{{.xi = -1}};
  for (const double xi : radau.crossings(0)) samples.push_back({.xi = xi});
  return measure(snapshot, solution, at_each(samples), true,
                 [](const Sums& sums) { return sums.largest; });
}

double distance(const Snapshot& coarse, const Snapshot& fine, const std::vector<double>& probes) {
  constexpr double steepest_slope = 20;
  constexpr double round_off_in_x = 7e-15;  // x is a sum over all cells from the right end
  double most = 0;
  const double anchor = fine.x(fine.mesh().right());
  for (std::size_t cell = 0; cell < fine.mesh().cells(); ++cell) {
    for (const Node& node : gauss_rule(fine.x.degree() + 2)) {
      const Point a = coarse.at(fine.mesh().point(cell, node.xi));
      const Point b = fine.at(cell, node.xi);
      const double slope = fine.equation.largest_modulus(b.q_y) / (std::abs(b.rho) + 1e-300);
      const double shift = std::abs(a.x - b.x);
      const double sure_shift =
          std::max(shift - round_off_in_x * (std::abs(b.x) + std::abs(b.x - anchor)), 0.0);
      most = std::max(most, fine.equation.distance(a.q, b.q) + shift +
                                (std::clamp(slope, 1.0, steepest_slope) - 1) * sure_shift);
    }
  }
  for (const double probe : probes) {
    const auto a = coarse.branches(probe);
    const auto b = fine.branches(probe);
    for (std::size_t i = 0; a.size() == b.size() && i < a.size(); ++i) {
      most = std::max(most, fine.equation.distance(a[i].q, b[i].q));
    }
  }
  return most;
}

Solution as_solution(const Snapshot& snapshot) {
  return {snapshot.equation, [snapshot](double y, double s) {
            require(s == snapshot.time, "this snapshot is of t = ", snapshot.time, ", not ", s);
            return snapshot.at(y);
          }};
}

}  // namespace shortpulse
