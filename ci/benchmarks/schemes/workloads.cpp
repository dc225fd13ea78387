#include "workloads.hpp"

#include <unordered_map>

namespace workloads {

Solution loop_soliton() { return soliton(equation("sp"), {.p = {1}, .alpha = {4}}); }

Problem loop_problem(std::size_t cells) {
  return open_problem(loop_soliton(), Mesh::uniform(-10, 10, cells));
}

Problem LongRun::problem() const {
  const Pulse pulse(equation("sp"), [&](double x) { return Components{shape(x)}; }, left, right);
  return pulse.problem(Route::coupled_dispersionless, pulse.pieces(left, right));
}

const std::vector<LongRun>& long_runs() {
  using std::cos, std::cosh, std::exp, std::sin;
  static const std::vector<LongRun> runs{
      {"packet", "0.2*exp(-(x/3)^2)*sin(3*x)",
       [](double x) { return 0.2 * exp(-x * x / 9) * sin(3 * x); }, -100, 18, 200},
      {"weak", "0.1*(1-2*x^2)*exp(-x^2)",
       [](double x) { return 0.1 * (1 - 2 * x * x) * exp(-x * x); }, -300, 6, 200},
      {"breaking", "(1-2*x^2)*exp(-x^2)", [](double x) { return (1 - 2 * x * x) * exp(-x * x); },
       -300, 6, 100},
      {"long-packet", "0.1*exp(-(x/3)^2)*sin(3*x)",
       [](double x) { return 0.1 * exp(-x * x / 9) * sin(3 * x); }, -400, 18, 1000, true},
      {"many-cycles", "0.08*sech(0.02*x)*cos(x)",
       [](double x) { return 0.08 * cos(x) / cosh(0.02 * x); }, -3000, 800, 2000, true}};
  return runs;
}

const std::vector<OwnRun>& own_runs() {
  const auto hat = [](double x) { return 2 * (1 - 2 * x * x) * std::exp(-x * x); };
  const std::string hat_text = "equation = 'sp'\ninitial.u = '2*(1-2*x^2)*exp(-x^2)'\ntime.end = ";
  static const std::vector<OwnRun> runs{
      {"glass",
       "medium = { wavelength_um = 2, gvd_fs2_per_mm = -100, n2_m2_per_w = 2.7e-20, length_mm = 10 "
       "}\n"
       "laser = { shape = 'sech', fwhm_fs = 35, peak_w_per_cm2 = 9e11 }",
       [](double x) { return 0.371 * std::cos(x) / std::cosh(x / 18.7); }, 544, 443.5},
      {"fibre",
       "medium = { wavelength_um = 1.55, gvd_fs2_per_mm = -21.7, n2_m2_per_w = 2.6e-20, length_mm "
       "= 1000 }\n"
       "laser = { shape = 'sech', fwhm_fs = 100, peak_w_per_cm2 = 6.4e9 }",
       [](double x) { return 0.058 * std::cos(x) / std::cosh(x / 68.9); }, 2000, 16024},
      {"hat-300", hat_text + "300", hat, 7, 300},
      {"hat-1000", hat_text + "1000", hat, 7, 1000}};
  return runs;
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
    std::map<std::string, Method> all{
        {"h0-quotient", {.scheme = "h0", .flux = {.gamma = GammaFlux::quotient}}}};
    for (const std::string& name : scheme_names(equation("sp"))) {
      if (!scheme(name).is_collocation()) all[name] = {.scheme = name};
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
    if (used.has_kernels && used.has_plain_form) names.push_back("plain:" + name);
  }
  return names;
}

Method method_of(const std::string& variant, int degree, const std::string& target) {
  constexpr std::string_view prefix = "plain:";
  const bool is_plain = variant.starts_with(prefix);
  Method method = variants().at(variant.substr(is_plain ? prefix.size() : 0));
  method.plain = is_plain;
  method.degree = degree;
  method.vector_target = target;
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
