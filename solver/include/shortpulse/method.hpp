#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <shortpulse/capabilities.hpp>
#include <shortpulse/equation.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace shortpulse {

/// A declared L2 order: the degree plus an excess that may depend on the degree's parity.
struct Order {
  int even_excess = 1;
  int odd_excess = 1;
  /// At any degree, on cells of unequal widths. By default it is the lesser of the other two, since
  /// an order that depends on parity comes from errors that cancel between equal cells.
  std::optional<int> uneven_excess{};

  [[nodiscard]] int on_uneven_cells(int degree) const {
    return degree + uneven_excess.value_or(std::min(even_excess, odd_excess));
  }
  [[nodiscard]] int at(int degree) const {
    return degree + (degree % 2 == 0 ? even_excess : odd_excess);
  }
};

/// A scheme's own numbers, by name. In a case, `theta` is the key flux.theta.
using Parameters = std::map<std::string, double, std::less<>>;

/// What a scheme takes and promises; docs/schemes.md defines each.
struct Scheme {
  std::string name;
  Route route = Route::coupled_dispersionless;
  std::string keeps{};  ///< the invariant that it conserves before time is discretised, if any
  Order field_order{};  ///< of q, and of z on the sine-Gordon route
  Order rho_order{};
  bool periodic = false;  ///< whether it takes periodic problems
  /// The other settings of a Method that only some schemes read, by their keys in a case file:
  /// "flux.closure", "flux.gamma", "sine_gordon.quadrature" and "sine_gordon.u".
  std::vector<std::string> keys{};
  Parameters parameters{};      ///< with their defaults
  bool has_step_limit = false;  ///< whether its step must shrink with its cells (a CFL limit)
  /// Whether its rate is a smooth function of its state, as error control in time needs.
  bool is_smooth = true;
  bool has_plain_form = true;  ///< whether it is written as its weak form too; see plain.hpp
  bool has_kernels = true;     ///< false for a scheme of your own, which has only that form

  [[nodiscard]] bool is_collocation() const { return name == "collocation"; }
  [[nodiscard]] bool takes(std::string_view key) const;
  /// The route whose data and labels it needs. Collocation takes whichever the equation has.
  [[nodiscard]] Route route_for(const Equation& equation) const {
    return is_collocation() && !equation.has(route) ? Route::sine_gordon : route;
  }
};

/// The paper's schemes, each of which takes any degree and any integrator.
const std::vector<Scheme>& schemes();
/// The names of the schemes that can solve `equation`, "collocation" and your own among them.
std::vector<std::string> scheme_names(const Equation& equation);
/// Throws InvalidArgument for an unknown name.
const Scheme& scheme(std::string_view name);
/// Collocation on an open domain with no cells given. Otherwise `integration`, or `sg-integration`
/// for an equation with no CD form.
const Scheme& default_scheme(const Equation& equation, bool has_cells = true,
                             bool periodic = false);
/// The one of a route that keeps a norm of its unknowns, and so cannot blow up.
const Scheme& stable_scheme(Route route);

enum class Integrator : std::uint8_t {
  rk4,           ///< classical Runge-Kutta, with a fixed step
  adaptive,      ///< Prince and Dormand's embedded 8(7) pair
  conservative,  ///< three-stage Gauss collocation, with a fixed step
  fehlberg,      ///< the formula of order 4 in Fehlberg's 4(5) pair, with a fixed step
  ssp_rk3        ///< Shu and Osher's three stages, with a fixed step
};
/// In the order of Integrator. Those that add_integrator has added come last.
std::vector<std::string> integrator_names();
/// Throws InvalidArgument for an unknown name.
Integrator integrator(std::string_view name);
/// The declared order in time.
int order(Integrator integrator);

/// What an integrator promises.
struct IntegratorPromises {
  std::string name;
  int order = 0;
  std::string keeps{};  ///< an invariant that it keeps to round-off, under a scheme that keeps it
};

/// An explicit Runge-Kutta method.
struct Tableau {
  Matrix a{};  ///< for each stage, the weights of those before it; so the first row is empty
  std::vector<double> b{};
  int order = 0;
  std::vector<double> c{};           ///< if empty, the sums of the rows of a
  std::vector<double> embedded_b{};  ///< only the adaptive integrator reads it
};

/// What the fluxes are at the two ends of an open domain.
enum class Closure : std::uint8_t {
  outflow,  ///< q's flux is the datum at the right end, and the interior trace at the left
  ghost     ///< the data at both ends are outer traces, to which the interior formula is applied
};

/// The flux of gamma = c W / 2 in h0, where a and b are the two traces of q at an edge.
enum class GammaFlux : std::uint8_t {
  central,  ///< the mean of gamma's own two traces, with which H0 is kept
  quotient  ///< c (<a, a> + <a, b> + <b, b>) / 6, with which it is not
};

/// The numbers are for h0-dissipative: {gamma} - alpha [rho] - beta [gamma], and {q} + mu [q].
struct Flux {
  double alpha = 0.1;
  double beta = 0;
  double mu = 0.5;
  /// `ghost` is for h0, h1-central, and h0-dissipative with mu = 0. It needs data at both ends,
  /// and an even number of cells if the degree is even.
  Closure closure = Closure::outflow;
  GammaFlux gamma = GammaFlux::central;  ///< `quotient` is for h0
};

/// How u = z_s is found on the sine-Gordon route.
enum class TimeDerivative : std::uint8_t {
  recovery,   ///< from the scheme's own rate of change, at the scheme's order
  four_level  ///< by the paper's difference formula, of third order in the fixed step
};

/// The paper's step, for cells of that width.
inline double usual_step(double width) { return 0.1 * width; }
/// The Gauss points with which the sine is integrated to round-off, as keeping H2 needs.
inline int fine_quadrature(int degree) { return 2 * degree + 10; }

/// How a problem is discretised in space and time.
struct Method {
  std::string scheme{};  ///< empty: the equation's default
  int degree = 2;
  Integrator integrator = Integrator::adaptive;
  double step = 0;           ///< 0: a tenth of the widest cell, or less if the problem needs it
  double tolerance = 1e-10;  ///< the adaptive integrator's absolute error for each step
  Flux flux{};
  int quadrature = 0;  ///< Gauss points for the sine; 0: as many as the method needs
  TimeDerivative time_derivative = TimeDerivative::recovery;
  std::string vector_target{};  ///< empty: the best of vector_targets()
  /// Collocation chooses its own cells and degree for the tolerance, and reads the problem's mesh
  /// only as the places at which the data must be looked at. This makes it use both as they are.
  bool fixed_mesh = false;
  /// Where it chooses, it also looks at the data on every scale around these y, and throws
  /// OutOfCells if it needs more cells than this. With 0, it is 200,000.
  std::vector<double> landmarks{};
  std::size_t max_cells = 0;
  /// The time at which the run will end, if that is known. An error in a strong wave changes its
  /// speed, and grows until then, so collocation holds such waves to a tighter tolerance.
  double horizon = 0;
  /// Runs the scheme's plain form in place of its kernels: slower, and the same to round-off.
  bool plain = false;
  /// Those of the scheme's that are not to have their defaults. alpha, beta and mu may be in
  /// `flux`.
  Parameters parameters{};
  /// If there is one, it takes the place of the integrator, with a fixed step.
  std::optional<Tableau> tableau{};

  [[nodiscard]] bool has_fixed_step() const {
    return tableau || integrator != Integrator::adaptive;
  }
};

/// What the method's integrator or tableau promises under its scheme, which must be named.
IntegratorPromises promises_in_time(const Method& method);

/// What the method's scheme, which must be named, promises with the method's fluxes.
Scheme promises(const Method& method);

}  // namespace shortpulse
