// Whether a method can solve a problem.
#include <cmath>

#include "dg/core/algebra.hpp"
#include "dg/core/catalogue.hpp"
#include "dg/core/evolution.hpp"
#include "dg/core/legendre.hpp"
#include "dg/core/require.hpp"

namespace shortpulse::detail {
namespace {

constexpr double periodic_tolerance = 1e-5;  // relative to the peak
constexpr std::size_t most_adapted_cells = 200'000;

struct Averages {
  Components mean{};  // of q, weighted by r: for c = 1, its mean over x
  double mean_r = 0;
  double peak = 0;
};

Averages averages(const Problem& problem, std::size_t cells) {
  const Mesh mesh = Mesh::uniform(problem.mesh.left(), problem.mesh.right(), cells);
  Averages result;
  for (std::size_t j = 0; j < cells; ++j) {
    for (const Node& node : gauss_rule(12)) {
      const Point point = problem.initial(mesh.point(j, node.xi));
      const double weight =
          problem.equation.r_of(point.rho) * node.weight / static_cast<double>(cells);
      result.mean_r += weight;
      for (std::size_t a = 0; a < max_components; ++a) result.mean[a] += weight * point.q[a];
      result.peak = std::max(result.peak, largest_magnitude(point.q));
    }
  }
  for (double& mean : result.mean) mean /= result.mean_r;
  return result;
}

void require_numbers(const Method& method) {
  require_of("mesh.degree", method.degree >= 0 && method.degree <= max_degree,
             "the degree must be from 0 to ", max_degree, ", not ", method.degree);
  require_of("time.tolerance", method.tolerance >= 1e-16 && method.tolerance <= 1,
             "the tolerance must be 1e-16 to 1");
  require_of("time.step", std::isfinite(method.step) && method.step >= 0,
             "the step must be finite and positive");
  require_of("sine_gordon.quadrature",
             method.quadrature == 0 ||
                 (method.quadrature > method.degree && method.quadrature <= max_quadrature),
             "the quadrature needs more points than the degree, which is ", method.degree,
             ", and at most ", max_quadrature);
}

/// Gives each of the scheme's parameters its value, and the flux its copies of those.
void fill_parameters(Method& method, const Scheme& chosen) {
  for (const auto& [name, member] : numbers_of_flux) {
    if (chosen.parameters.contains(name) && method.flux.*member != Flux().*member)
      method.parameters.emplace(name, method.flux.*member);
  }
  method.parameters.insert(chosen.parameters.begin(), chosen.parameters.end());
  for (const auto& [name, member] : numbers_of_flux) {
    if (method.parameters.contains(name)) method.flux.*member = method.parameters.at(name);
  }
}

void require_parameters(Method method, const Scheme& chosen) {
  fill_parameters(method, chosen);
  for (const auto& [name, value] : method.parameters) {
    const std::string key = "flux." + name;
    require_of(key, chosen.parameters.contains(name), chosen.name, " has no parameter '", name,
               "'");
    require_of(key, std::isfinite(value), name, " must be finite");
  }
  for (const auto& [name, member] : numbers_of_flux) {
    const double value = method.flux.*member;
    require_of(std::string("flux.") + name,
               value >= 0 || (!chosen.has_kernels && std::isfinite(value)), name,
               " must be finite, and must not be negative");
  }
}

void require_shape(const Tableau& tableau) {
  constexpr std::size_t most_stages = 100;
  const char* const key = "time.tableau";
  const std::size_t stages = tableau.b.size();
  const auto is_finite = [](const std::vector<double>& row) {
    return std::ranges::all_of(row, [](double weight) { return std::isfinite(weight); });
  };
  require_of(key, stages >= 1 && stages <= most_stages, "b needs 1 to ", most_stages,
             " weights, and has ", stages);
  require_of(key, tableau.a.size() == stages, "b has ", stages,
             " weights, so a needs as many rows, of which the first is empty; it has ",
             tableau.a.size());
  for (std::size_t i = 0; i < stages; ++i) {
    const std::vector<double>& row = tableau.a[i];
    require_of(key, row.size() == i || row.size() == stages, "row ", i + 1, " of a needs ", i,
               " weights, and has ", row.size());
    require_of(
        key,
        std::all_of(row.begin() + static_cast<std::ptrdiff_t>(i), row.end(), std::logical_not()),
        "row ", i + 1,
        " of a must be zero from its diagonal on, since the method must be explicit");
  }
  require_of(key, tableau.c.empty() || tableau.c.size() == stages, "c needs ", stages,
             " times, and has ", tableau.c.size());
  require_of(
      key,
      std::ranges::all_of(tableau.a, is_finite) && is_finite(tableau.b) && is_finite(tableau.c),
      "the weights must be finite");
  require_of(key, tableau.order >= 1 && tableau.embedded_b.empty(),
             "a tableau needs its order, and takes no embedded weights");
}

void require_ghost_closure(const Problem& problem, const Method& method, const Recipe& chosen) {
  const char* const key = "flux.closure";
  require_of(key, chosen.takes(key),
             "the ghost closure needs the central flux for u, which these schemes can have: ",
             names_of_schemes([&](const Scheme& other) { return other.takes(key); }));
  require_of(key, chosen.recover != Recover::tunable || method.flux.mu == 0,
             "the ghost closure needs the central flux for u, which ", chosen.name,
             " has with mu = 0");
  require_of(key, problem.left && problem.right,
             "the ghost closure needs data at both ends, as an exact solution gives");
  require_of(key, problem.mesh.cells() * (method.degree + 1) % 2 == 0,
             "the ghost closure is singular where cells times (degree + 1) is odd, as with ",
             problem.mesh.cells(), " cells of degree ", method.degree, "; take one cell more");
}

}  // namespace

double periodic_mismatch(const Problem& problem) {
  Averages data = averages(problem, 16);
  if (!(largest_magnitude(data.mean) < 1e-12 * data.peak)) data = averages(problem, 2048);
  require(std::abs(data.mean_r) > 1e-4, "a periodic problem needs a period in x that is not zero");
  const Point left = problem.initial(problem.mesh.left());
  const Point right = problem.initial(problem.mesh.right());
  const double tolerance = periodic_tolerance * data.peak;
  for (std::size_t a = 0; a < problem.equation.components(); ++a) {
    require(std::abs(left.q[a] - right.q[a]) <= tolerance, "the data must be periodic, but are ",
            left.q[a], " at the left end and ", right.q[a], " at the right (their mean is ",
            data.mean[a], ")");
    require(problem.source || std::abs(data.mean[a]) <= tolerance,
            "periodic data must have zero mean",
            problem.equation.c == 1 ? "" : " with the weight 1 - <q_x, q_x>",
            ", but their mean is ", data.mean[a], "; the equation cannot keep any others periodic");
  }
  return problem.equation.distance(left.q, right.q) + problem.equation.largest_modulus(data.mean);
}

void check_method(const Method& method, const Equation& equation, bool periodic) {
  const Recipe& chosen = recipe(method.scheme);
  const auto fits = [&](const Scheme& other) { return equation.has(other.route_for(equation)); };
  require_of("scheme", fits(chosen), equation.name, " has no scheme ", chosen.name, "; it has ",
             names_of_schemes(fits));
  require_of("mesh.periodic", !periodic || equation.has(Route::coupled_dispersionless),
             equation.name,
             " has only sine-Gordon schemes, and none of them takes periodic problems");
  require_of("mesh.periodic", !periodic || chosen.periodic, chosen.name,
             " does not take periodic problems; leave out the scheme, or name one of ",
             names_of_schemes(&Scheme::periodic));
  require_of("plain", !method.plain || chosen.has_plain_form, chosen.name,
             " has no plain form; leave this out, or name one of ",
             names_of_schemes(&Scheme::has_plain_form));
  require_numbers(method);
  require_parameters(method, chosen);
  if (method.tableau) require_shape(*method.tableau);
  require_of(method.tableau ? "time.tableau" : "time.integrator",
             !chosen.is_collocation() || !method.has_fixed_step() ||
                 (method.integrator == Integrator::conservative && !method.tableau),
             chosen.name, " takes adaptive, or conservative for a fixed step");
  require_of("sine_gordon.u",
             method.time_derivative == TimeDerivative::recovery ||
                 (chosen.takes("sine_gordon.u") && method.has_fixed_step()),
             "four-level needs a fixed step, and a sine-Gordon scheme");
  require_of("flux.gamma", method.flux.gamma == GammaFlux::central || chosen.takes("flux.gamma"),
             "the quotient flux replaces the central flux of gamma, and ", chosen.name,
             chosen.density_flux ? " has a flux of its own" : " has no flux of gamma");
}

Method checked_method(const Problem& problem, Method method) {
  problem.equation.validate();
  require(problem.initial != nullptr, "the problem has no initial data");
  if (method.scheme.empty()) method.scheme = default_scheme(problem.equation).name;
  if (method.vector_target.empty()) method.vector_target = vector_targets().front();
  if (method.tableau) method.integrator = Integrator::rk4;  // as any with a fixed step
  check_method(method, problem.equation, problem.periodic);
  const Recipe& chosen = recipe(method.scheme);
  if (method.quadrature == 0) {
    // The order needs only k + 2 points.
    const int k = method.degree;
    const bool exact =
        method.integrator == Integrator::conservative || chosen.recover == Recover::keeping_h2;
    method.quadrature = exact ? fine_quadrature(k) : k + 2;
  }
  fill_parameters(method, chosen);
  if (method.max_cells == 0) method.max_cells = most_adapted_cells;
  method.plain = method.plain || !chosen.has_kernels;
  require(std::ranges::count(vector_targets(), method.vector_target) > 0, "unknown vector target '",
          method.vector_target, "'; the best that this processor has is ",
          vector_targets().front());
  require(chosen.route != Route::direct || problem.periodic, chosen.name,
          " takes only periodic problems");
  if (method.flux.closure == Closure::ghost) require_ghost_closure(problem, method, chosen);
  require(!problem.source || (!chosen.is_collocation() && chosen.route != Route::direct),
          chosen.name, " takes no source; name a scheme of the CD or the sine-Gordon route");
  if (problem.periodic) periodic_mismatch(problem);
  return method;
}

}  // namespace shortpulse::detail
