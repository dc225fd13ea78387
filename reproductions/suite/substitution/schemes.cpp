// What the paper states of its schemes, tried on them.
#include <algorithm>
#include <numbers>
#include <random>

#include "suite/substitution/substitution.hpp"

namespace shortpulse::harness {
namespace {

/// Its raw numbers are the same in every standard library.
class Draws {
 public:
  double up_to(double size) { return size * (static_cast<double>(random_()) / 0x1p31 - 1); }
  std::size_t below(std::size_t count) { return random_() % count; }
  template <class List>
  auto among(const List& choices) {
    return choices[below(choices.size())];
  }

  Point point() {
    Point drawn;
    for (Components* part : {&drawn.q, &drawn.q_s, &drawn.z})
      std::ranges::generate(*part, [&] { return up_to(1); });
    return drawn;
  }

  /// On an uneven mesh that is far too coarse for its data, which have nothing to do with those at
  /// the ends. So the state has large jumps.
  Problem problem(const Equation& family, bool periodic) {
    std::vector<double> edges{0};
    for (std::size_t cells = 1 + below(21); cells > 0; --cells)
      edges.push_back(edges.back() + 2.5 + up_to(1.5));
    const double length = edges.back();
    for (double& edge : edges) edge *= 2 / length;
    const auto wave = [heights = point(), phases = point(), periodic,
                       k = std::numbers::pi * static_cast<double>(1 + below(12))](double y) {
      Point at{.rho = periodic ? 1 : std::cos(1.7 * k * y)};
      for (std::size_t a = 0; a < max_components; ++a) {
        at.q[a] = heights.q[a] * std::sin(k * y + 3 * phases.q[a]);
        at.z[a] = 3 * heights.z[a] * std::sin(k * y + 3 * phases.z[a]);
      }
      return at;
    };
    const auto end = [&] {
      return [start = point()](double s) {
        Point at = start;
        for (std::size_t a = 0; a < max_components; ++a) at.q[a] += s * at.q_s[a];
        return at;
      };
    };
    return {family, Mesh(edges), wave, end(), end(), periodic};
  }

 private:
  std::mt19937 random_{1};
};

/// An invariant's rate of change net of its boundary flux, over its size, on a hundred rough
/// states. The step is so short that this is the rate before time is discretised, to a round-off of
/// 1e-8.
std::vector<double> rates_of(const std::string& invariant, Method method,
                             std::vector<Equation> families = equations()) {
  constexpr double step = 1e-5;
  const Route route = scheme(method.scheme).route;
  std::erase_if(families, [&](const Equation& family) { return !family.has(route); });
  method.integrator = Integrator::rk4;
  method.step = step;
  Draws draws;
  std::vector<double> rates(100);
  for (double& rate : rates) {
    method.degree = static_cast<int>(draws.below(6));
    method.vector_target = draws.among(vector_targets());
    method.flux = {0, 0.25 + draws.up_to(0.25), 0.25 + draws.up_to(0.25)};
    Simulation run(draws.problem(draws.among(families), route == Route::direct), method);
    run.advance_to(step);
    const Invariant found = run.invariants().at(invariant);
    rate = found.drift() / step / (1 + std::abs(found.initial));
  }
  return rates;
}

Substitution largest_rate(const char* invariant, const Method& method) {
  return [=] {
    return std::abs(std::ranges::max(rates_of(invariant, method), {},
                                     [](double rate) { return std::abs(rate); }));
  };
}

double largest_rise_of_h0() {
  // The proof needs a pairing that is positive.
  return std::ranges::max(
      rates_of("H0", {.scheme = "h0-dissipative"},
               {equation("sp"), equation("complex-sp"), equation("modified-sp")}));
}

/// What the edges take away, by the printed formula or by the squares of the jumps, over the loss.
double share_of_loss(bool as_printed) {
  constexpr double step = 1e-6;
  const Problem problem = loop_problem(-21, 20, 30);
  Simulation run(problem, {"h0-dissipative", 1, Integrator::rk4, step, 1, {0, 0.5, 0.5}});
  const Field u = run.snapshot().q[0];
  const Field gamma = Field::project(problem.mesh, 1, [&](double y) { return u(y) * u(y) / 2; });
  run.advance_to(step);
  const Field u_s = Field(problem.mesh, 1).add(1 / step, run.snapshot().q[0]).add(-1 / step, u);
  double sum = 0;
  for (std::size_t j = 1; j < problem.mesh.cells(); ++j) {
    for (const Field* field : {&gamma, &u_s}) {
      const double plus = field->at(j, -1);
      const double minus = field->at(j - 1, 1);
      sum += (plus - minus) * (as_printed ? plus + minus : plus - minus) / 2;
    }
  }
  return sum / (-run.invariants().at("H0").drift() / step / 2);
}

double breakdowns_at_p1(const Flux& flux) try {
  (void)solved_to(5, loop_problem(-20, 20, 160),
                  {"h0-dissipative", 1, Integrator::rk4, 0, 1, flux});
  return 0;
} catch (const Breakdown&) {
  return 1;
}

/// How far the recovered u of a cell moves when the data change in the cell to its left alone.
double reach_from_the_left(const Flux& flux) {
  const auto bump = [](double y) {
    return Point{.q = {y > -1 && y < 0 ? y * y * y * (y + 1) : 0}};
  };
  const Problem problem{equation("sp"), Mesh::uniform(-3, 3, 6), bump};
  return std::abs(solved_to(0, problem, {.scheme = "h0-dissipative", .flux = flux}).q[0].at(3, -1));
}

Snapshot by_integration() {
  return solved_to(1, loop_problem(-6, 4, 9), {.scheme = "integration"});
}

/// The jumps of u, and its slope's distance from omega.
double gaps_of_integration() {
  const Snapshot now = by_integration();
  double sum = 0;
  for (std::size_t j = 1; j < now.mesh().cells(); ++j) {
    sum += std::abs(now.q[0].at(j, -1) - now.q[0].at(j - 1, 1)) +
           std::abs(now.q[0].derivative().at(j, 0.3) - now.q_y[0].at(j, 0.3));
  }
  return sum;
}

/// What the flux ([z sin z] + sign [cos z]) / [sin z] tends to at z = 0.6, less z.
double bias_of_h2_flux(double sign) {
  constexpr double z = 0.6;
  const auto jump = [](double (*f)(double)) { return f(z + 1e-6) - f(z - 1e-6); };
  return (jump([](double v) { return v * std::sin(v); }) +
          sign * jump([](double v) { return std::cos(v); })) /
             jump([](double v) { return std::sin(v); }) -
         z;
}

/// From its errors in the slope of exp(s) at two steps.
double order_of_four_levels() {
  const auto error = [](double ds) {
    return (2 * std::exp(ds) + 3 - 6 * std::exp(-ds) + std::exp(-2 * ds)) / (6 * ds) - 1;
  };
  return std::log2(error(0.02) / error(0.01));
}

}  // namespace

SubstitutionTable of_schemes() {
  return {
      {"rate of E0 under e0", largest_rate("E0", {.scheme = "e0"})},
      {"rate of H0 under h0", largest_rate("H0", {.scheme = "h0"})},
      {"rate of H0 under h1", largest_rate("H0", {.scheme = "h1"})},
      {"rate of H1 under h1", largest_rate("H1", {.scheme = "h1"})},
      {"rate of H1 under h1-central", largest_rate("H1", {.scheme = "h1-central"})},
      {"rate of H1 under integration", largest_rate("H1", {.scheme = "integration"})},
      {"rate of H2 under sg-integration",
       largest_rate("H2", {.scheme = "sg-integration", .quadrature = 40})},
      {"rise of H0 under h0-dissipative", largest_rise_of_h0},
      {"printed share of the loss", [] { return share_of_loss(true); }},
      {"share of the loss in the squared jumps", [] { return share_of_loss(false); }},
      {"breakdowns at P1, as described", [] { return breakdowns_at_p1({}); }},
      {"breakdowns at P1, as run", [] { return breakdowns_at_p1({0.1, 0.5, 0, Closure::ghost}); }},
      {"reach from the left, as described", [] { return reach_from_the_left({0, 0.5, 0.5}); }},
      {"reach from the left, as run", [] { return reach_from_the_left({0.1, 0.5, 0}); }},
      {"degree of u at P2", [] { return by_integration().q[0].degree(); }},
      {"gaps in u and in its slope", gaps_of_integration},
      {"branches of a loop",
       [] {
         return static_cast<double>(
             solved_to(0, loop_problem(-8, 8, 80), {}).branches(-1.9).size());
       }},
      {"error of the moving anchor",
       [] {
         return solved_to(2, loop_problem(-8, 0, 40), {.degree = 6}).x(0) - one_loop().at(0, 2).x;
       }},
      {"bias of the printed flux", [] { return bias_of_h2_flux(-1); }},
      {"bias of the flux with a plus", [] { return bias_of_h2_flux(1); }},
      {"order of the four-level formula", order_of_four_levels}};
}

}  // namespace shortpulse::harness
