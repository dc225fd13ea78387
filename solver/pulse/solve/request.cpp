// From a request to the problem that is solved.
#include "pulse/solve/request.hpp"

#include <algorithm>
#include <iomanip>
#include <shortpulse/limits.hpp>

#include "dg/core/evolution.hpp"
#include "dg/core/legendre.hpp"
#include "dg/core/require.hpp"

namespace shortpulse {

using namespace detail;

namespace {

Route route_of(const Equation& equation, const SolveRequest& request) {
  return scheme(request.method.scheme).route_for(equation);
}

/// An exact solution may be singular, or multivalued in x, only at some places and times, so this
/// look at it is also a check.
double peak_of(const Solution& solution, Interval domain, double end) {
  constexpr int intervals = 8;
  const Mesh places = Mesh::uniform(domain.left, domain.right, 256);
  double peak = 0;
  for (int i = 0; i <= (end > 0 ? intervals : 0); ++i) {
    for (const double y : places.edges()) {
      const Point point = solution.at(y, end * i / intervals);
      peak = std::max(peak, solution.equation.largest_modulus(point.q));
    }
  }
  return peak;
}

Interval domain_of(const Solution& solution, const SolveRequest& request) {
  if (solution.period_y > 0) return {0, solution.period_y};
  const auto at_either_end = [&](double y) {
    return Components{solution.equation.largest_modulus(solution.at(y, 0).q) +
                      solution.equation.largest_modulus(solution.at(y, request.times.back()).q)};
  };
  const auto support = support_of(at_either_end, request.accuracy.value_or(1e-6));
  require(support && std::isfinite(support->right - support->left),
          "the solution does not die away, so the request needs a domain");
  return *support;
}

void require_at_most(double limit, double count, const char* what, const char* key) {
  if (count <= limit) return;
  throw TooLarge(
      join(std::setprecision(3), "this asks for ", count, " ", what, ", and the limit is ", limit),
      key);
}

void require_within_limits(const SolveRequest& request, const Equation& equation) {
  const auto cells = static_cast<double>(request.edges ? request.edges->cells() : request.cells);
  Method method = request.method;
  const auto per_cell = static_cast<double>((equation.components() + 1) * (method.degree + 1));
  require_at_most(limits::cells, cells, "cells", "mesh.cells");
  require_at_most(limits::unknowns, cells * per_cell, "unknowns", "mesh.cells");
  require_at_most(limits::end_time, request.times.back(), "as the end", "time.end");
  // A run's end is a time too, beside its outputs.
  require_at_most(limits::output_times, static_cast<double>(request.times.size() - 1), "times",
                  "time.outputs");
  if (request.accuracy) return;
  // The default step is no longer than this, and is looked at again once it is known.
  if (method.step == 0 && !request.edges)
    method.step = usual_step((request.domain.right - request.domain.left) / cells);
  require_few_steps(request.times.back(), method);
}

/// Under a CFL limit the cost grows with the square of the cells, and the others are slow anyway.
std::size_t most_equal_cells(const Method& method) {
  const Scheme& used = scheme(method.scheme);
  const bool slow = used.has_step_limit || !used.is_smooth || method.plain || !used.has_kernels;
  return slow ? limits::slow_cells : limits::equal_cells;
}

}  // namespace

void detail::require_few_steps(double end, const Method& method) {
  if (method.has_fixed_step() && method.step > 0)
    require_at_most(limits::steps, end / method.step, "steps", "time.step");
}

SolveRequest detail::completed(SolveRequest request, const Equation& equation) {
  const auto& times = request.times;
  const auto is_sound = [](double time) { return time >= 0 && std::isfinite(time); };
  require(!times.empty() && std::ranges::all_of(times, is_sound) && std::ranges::is_sorted(times),
          "the request needs one or more times, which are finite, not negative, and in order");
  require_of("accuracy",
             !request.accuracy || (*request.accuracy > 0 && std::isfinite(*request.accuracy)),
             "the accuracy must be positive");
  require(request.accuracy.has_value() != (request.cells > 0 || request.edges),
          "the request needs either an accuracy, or cells or edges in its place");
  if (request.edges) request.domain = {request.edges->left(), request.edges->right()};
  if (request.method.scheme.empty())
    request.method.scheme = default_scheme(equation, !request.accuracy, request.periodic).name;
  require_of("time.tableau", !request.accuracy || !request.method.tableau,
             "a tableau needs cells, and no accuracy");
  check_method(request.method, equation, request.periodic);
  require_within_limits(request, equation);
  if (request.method.max_cells == 0 && !scheme(request.method.scheme).is_collocation())
    request.method.max_cells = most_equal_cells(request.method);
  return request;
}

void check(const SolveRequest& request, const Equation& equation) {
  (void)completed(request, equation);
}

StepObserver detail::reporting(const SolveObservers& observers, std::string_view stage, double end,
                               bool can_save) {
  if (!observers.progress) return {};
  return [=, &observers](double time) { observers.progress({stage, time / end, can_save}); };
}

double SolveRequest::largest_flaw() const {
  return flaws.empty() ? 0 : std::ranges::max_element(flaws, {}, &DataFlaw::size)->size;
}

Problem problem_for(const Pulse& pulse, const SolveRequest& request, std::size_t cells) {
  const Route route = route_of(pulse.equation(), request);
  const auto [left, right] = request.domain;
  Problem problem = request.edges || cells == 0
                        ? pulse.problem(route, request.edges.value_or(pulse.pieces(left, right)))
                        : pulse.problem(route, left, right, cells);
  problem.periodic = problem.periodic || request.periodic;
  return problem;
}

Problem problem_for(const Solution& solution, const SolveRequest& request, std::size_t cells) {
  const auto [left, right] = request.domain;
  // A soliton is about 1 wide, so a look at each unit of y finds it.
  if (cells == 0) cells = static_cast<std::size_t>(std::clamp(right - left, 256.0, 1e5));
  const Mesh mesh = request.edges ? *request.edges : Mesh::uniform(left, right, cells);
  const bool periodic = request.periodic || route_of(solution.equation, request) == Route::direct;
  return periodic ? periodic_problem(solution, mesh) : open_problem(solution, mesh);
}

Method Posed::method_for(const SolveState& plan) const {
  Method method = request.method;
  method.degree = plan.degree;
  method.tolerance = plan.tolerance;
  method.fixed_mesh = !request.adapts_mesh();
  if (request.adapts_mesh()) method.horizon = end();
  if (request.accuracy) method.integrator = Integrator::adaptive;
  return method;
}

Posed detail::pose(const Placement& placed, SolveRequest request) {
  const Pulse& pulse = placed.pulse;
  request.domain = placed.domain;
  if (request.flaws.empty()) request.flaws = placed.flaws;
  request = completed(std::move(request), pulse.equation());
  return {request, [=](std::size_t cells) { return problem_for(pulse, request, cells); },
          pulse.peak(), pulse};
}

Posed detail::pose(const Solution& solution, SolveRequest request) {
  require(solution.at != nullptr, "the solution is an empty function");
  request = completed(std::move(request), solution.equation);
  auto& [left, right] = request.domain;
  if (std::isnan(left + right)) {
    const Interval chosen = domain_of(solution, request);
    request.domain = {std::isnan(left) ? chosen.left : left,
                      std::isnan(right) ? chosen.right : right};
    require_within_limits(request, solution.equation);
  }
  const bool direct = route_of(solution.equation, request) == Route::direct;
  return {.request = request,
          .problem = [=](std::size_t cells) { return problem_for(solution, request, cells); },
          .peak = peak_of(solution, request.domain, direct ? 0 : request.times.back()),
          .exact = solution};
}

Posed detail::pose(std::function<Problem(std::size_t)> problem, SolveRequest request) {
  constexpr std::size_t cells_to_look_at = 256;
  Problem data = problem(cells_to_look_at);
  require(data.initial != nullptr, "the problem has no initial data");
  Posed posed{completed(std::move(request), data.equation), std::move(problem)};
  if (posed.request.adapts_mesh()) data = posed.problem(0);
  for (std::size_t j = 0; j < data.mesh.cells(); ++j) {
    for (const Node& node : gauss_rule(3)) {
      const Point point = data.initial(data.mesh.point(j, node.xi));
      posed.peak = std::max(posed.peak, data.equation.largest_modulus(point.q));
    }
  }
  return posed;
}

}  // namespace shortpulse
