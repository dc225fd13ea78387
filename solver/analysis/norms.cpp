#include <cmath>
#include <numbers>
#include <shortpulse/norms.hpp>

#include "core/legendre.hpp"
#include "core/require.hpp"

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

Solution as_solution(const Snapshot& snapshot) {
  return {snapshot.equation, [snapshot](double y, double s) {
            require(s == snapshot.time, "this snapshot is of t = ", snapshot.time, ", not ", s);
            return snapshot.at(y);
          }};
}

}  // namespace shortpulse
