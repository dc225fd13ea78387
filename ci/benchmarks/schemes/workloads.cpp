#include "workloads.hpp"

#include <unordered_map>

namespace workloads {

Solution loop_soliton() { return soliton(equation("sp"), {.p = {1}, .alpha = {4}}); }

Problem loop_problem(std::size_t cells) {
  return open_problem(loop_soliton(), Mesh::uniform(-10, 10, cells));
}

Solution breather(double m) {
  const double n = std::sqrt(1 - m * m);
  return sg_soliton(equation("sp"), {.p = {{m, n}, {m, -n}}, .c = {{0, m / n}, {0, -m / n}}});
}

std::function<Point(double)> remembered(const Solution& exact) {
  return [=, known = std::make_shared<std::unordered_map<double, Point>>()](double y) {
    const auto [entry, is_new] = known->try_emplace(y);
    return is_new ? entry->second = exact.at(y, 0) : entry->second;
  };
}

double error_in_x(const Snapshot& now, const Solution& exact) {
  const Mesh samples = Mesh::uniform(-1, 1, 2 * now.x.degree() + 2);
  double most = 0;
  for (std::size_t cell = 0; cell < now.mesh().cells(); ++cell) {
    for (const double xi : samples.edges()) {
      const Point ours = now.at(cell, xi);
      const Point known = exact.at(now.mesh().point(cell, xi), now.time);
      const double shift = known.q_y[0] / known.rho * (ours.x - known.x);
      most = std::max(most, std::abs(ours.q[0] - known.q[0] - shift));
    }
  }
  return most;
}

const std::map<std::string, Method>& variants() {
  static const auto table = [] {
    std::map<std::string, Method> all;
    if (!is_users_project)
      all["h0-quotient"] = {.scheme = "h0", .flux = {.gamma = GammaFlux::quotient}};
    for (const std::string& name : scheme_names(equation("sp"))) {
      const Scheme& one = scheme(name);
      if (one.is_collocation() || (is_users_project && one.has_kernels)) continue;
      all[name] = {.scheme = name};
      const std::string& ours = stable_scheme(one.route).name;
      if (is_users_project) all["plain:" + ours] = {.scheme = ours, .plain = true};
    }
    return all;
  }();
  return table;
}

std::vector<std::string> variants_in_both_forms() {
  std::vector<std::string> names;
  for (const auto& [name, method] : variants()) {
    names.push_back(name);
    const Scheme& used = scheme(method.scheme);
    if (used.has_kernels && used.has_plain_form && !method.plain) names.push_back("plain:" + name);
  }
  return names;
}

Method method_of(const std::string& variant, int degree, const std::string& target) {
  const bool is_listed = variants().contains(variant);
  Method method = variants().at(is_listed ? variant : variant.substr(variant.find(':') + 1));
  method.plain = method.plain || !is_listed;
  method.degree = degree;
  method.vector_target = target;
  return method;
}

std::vector<std::string> added_integrators() {
  const std::vector<std::string> all = integrator_names();
  return {all.begin() + 1 + static_cast<int>(Integrator::ssp_rk3), all.end()};
}

std::function<void()> short_step(Method method, std::size_t cells) {
  method.step = 1e-8;
  Problem problem = problem_for(method, false, cells);
  problem.left = nullptr;
  if (!problem.periodic) problem.right = [data = problem.right(0)](double /*s*/) { return data; };
  return [run = std::make_shared<Simulation>(problem, method)] { run->step_towards(1e3); };
}

Method method_for_integrator(const std::string& name, int degree, const std::string& target) {
  Method method{.degree = degree, .integrator = integrator(name), .vector_target = target};
  for (const char* keeper : {"h0", "sg-integration", "e0", "h1"}) {
    method.scheme = keeper;
    if (!promises_in_time(method).keeps.empty()) break;
  }
  return method;
}

Problem problem_for(const Method& method, bool two_components, std::size_t cells) {
  const Route route = scheme(method.scheme).route;
  if (route == Route::direct) {
    const Solution wave = in_x(cn_wave(equation("sp"), {0.65, 1.3}));
    return periodic_problem(wave, Mesh::uniform(0, wave.period_x, cells));
  }
  if (!two_components) return loop_problem(cells);
  return open_problem(
      route == Route::sine_gordon
          ? sg_soliton(equation("novel-coupled-sp"), {.p = {1}, .c = {1}, .c_tilde = {0.4}})
          : soliton(equation("complex-sp"), {.p = {{1, 0.5}}, .alpha = {4}}),
      Mesh::uniform(-10, 10, cells));
}

}  // namespace workloads
