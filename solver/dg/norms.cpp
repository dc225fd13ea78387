#include <algorithm>
#include <cmath>
#include <numbers>
#include <shortpulse/norms.hpp>

#include "dg/core/legendre.hpp"
#include "dg/core/require.hpp"

namespace shortpulse {

using namespace detail;

namespace {

/// With `by_width`, the weights give an integral over y; without, a mean over the cells.
Errors measure(const Snapshot& snapshot, const Solution& solution, const std::vector<Node>& samples,
               bool by_width) {
  const Equation& equation = snapshot.equation;
  require(solution.at && solution.equation.components() == equation.components(),
          "the solution does not belong to ", equation.name);
  std::vector<std::string> names = equation.fields;
  names.insert(names.end(), {"rho", "x"});
  for (std::size_t a = 0; a < snapshot.z.size(); ++a) {
    names.push_back(a == 0 ? "z" : names.back() + "_tilde");
  }

  std::vector<Norms> norms(names.size());
  const Mesh& mesh = snapshot.mesh();
  for (std::size_t cell = 0; cell < mesh.cells(); ++cell) {
    const double size = by_width ? mesh.width(cell) : 1 / static_cast<double>(mesh.cells());
    for (const Node& sample : samples) {
      Point ours = snapshot.at(cell, sample.xi);
      const Point exact = solution.at(mesh.point(cell, sample.xi), snapshot.time);
      auto norm = norms.begin();
      const auto record = [&](double error) {
        norm->l2 += size * sample.weight * error * error;
        if (std::isnan(error) || std::abs(error) > norm->linf) norm->linf = std::abs(error);
        ++norm;
      };
      for (std::size_t a = 0; a < equation.components(); ++a) ours.q[a] -= exact.q[a];
      for (std::size_t f = 0; f < equation.fields.size(); ++f) record(equation.modulus(ours.q, f));
      record(ours.rho - exact.rho);
      record(ours.x - exact.x);
      for (std::size_t a = 0; a < snapshot.z.size(); ++a) {
        record(std::remainder(ours.z[a] - exact.z[a], 2 * std::numbers::pi / equation.c));
      }
    }
  }
  Errors result;
  for (std::size_t i = 0; i < names.size(); ++i) {
    result[names[i]] = {std::sqrt(norms[i].l2), norms[i].linf};
  }
  return result;
}

}  // namespace

Errors errors(const Snapshot& snapshot, const Solution& solution) {
  std::vector<Node> samples = gauss_rule(2 * snapshot.q.front().degree() + 5);
  samples.insert(samples.end(), {Node{.xi = -1}, Node{.xi = 1}});  // where DG errors peak
  return measure(snapshot, solution, samples, true);
}

Errors paper_errors(const Snapshot& snapshot, const Solution& solution, double l2_factor) {
  std::vector<Node> samples;
  for (const double xi : {-0.9, -0.5, -0.1, 0.3, 0.7}) {
    samples.push_back({.xi = xi, .weight = l2_factor * l2_factor / 5});
  }
  return measure(snapshot, solution, samples, false);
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
