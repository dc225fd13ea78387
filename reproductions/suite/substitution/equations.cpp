// The paper's formulas, put into its equations.
#include <numbers>

#include "suite/substitution/residuals.hpp"
#include "suite/substitution/substitution.hpp"

namespace shortpulse::harness {
namespace {

using namespace std::complex_literals;
using std::exp;
using std::numbers::pi;

Solution dark(double kappa, double gamma) {
  return dark_soliton(equation("defocusing-modified-sp"), {kappa, gamma, 2 * pi / 3});
}

const std::map<std::string, Solution>& sample_solutions() {
  static const auto table = [] {
    const Equation& sp = equation("sp");
    const ComplexList smooth{0.5 + 1i, 0.8 + 2i};
    const Solitons coupled{{0.9, 0.5}, {1, 2}, {3, 1}, {-2, -8}};
    return std::map<std::string, Solution>{
        {"cn wave", cn_wave(sp, {0.65, 1.3})},
        {"one loop", one_loop()},
        {"two loops", soliton(sp, {{0.9, 0.5}, {exp(-2), exp(-8)}})},
        {"four solitons",
         soliton(sp, {{1.2, 0.8, 0.5 + 0.6i, 0.5 - 0.6i}, {1, -2, 1. + 1i, 1. - 1i}})},
        {"two kinks", sg_soliton(sp, {.p = {0.5, 0.25}, .c = {3, 3}, .s0 = 1})},
        {"four kinks", sg_soliton(sp, {{1.3, 1, 0.7, 0.4}, {1, 2, 0.5, 3}})},
        {"breather", sg_soliton(sp, {{0.6 + 0.8i, 0.6 - 0.8i}, {0.75i, -0.75i}})},
        {"complex", soliton(equation("complex-sp"), {smooth, {exp(-6), exp(4)}})},
        {"coupled", soliton(equation("coupled-sp"), coupled)},
        {"coupled complex",
         soliton(equation("coupled-complex-sp"), {smooth, {1, 0.6}, {0, 0.8i}, {-10, 4}})},
        {"modified", soliton(equation("modified-sp"), {{1}, {2}})},
        {"modified kink", sg_soliton(equation("modified-sp"), {{1}, {1}})},
        {"coupled cuspon", soliton(equation("coupled-modified-sp"), {{1}, {0.5}, {1}})},
        {"coupled modified", soliton(equation("coupled-modified-sp"), coupled)},
        {"focusing", soliton(equation("complex-modified-sp"), {{1. + 0.5i}, {2}})},
        {"defocusing", dark(-3. / 4, 5. / 3)},
        {"novel",
         sg_soliton(equation("novel-coupled-sp"), {{0.9, 0.5 + 1.5i, 0.5 - 1.5i},
                                                   {exp(-13.5), exp(-3), exp(-3)},
                                                   {exp(-14.5), 1i * exp(-3), -1i * exp(-3)}})}};
  }();
  return table;
}

/// The residuals in y and in x, added up over ordinary points. It is not a number if too few of
/// them could tell a wrong formula.
double total_residual(const Solution& solution) {
  double sum = 0;
  int telling_points = 0;
  for (int i = 0; i < 24; ++i) {
    const double y = -11.83 + 1.37 * i;
    const double s = 0.31 + 0.173 * (i % 7);
    sum += residual_in_y(solution, y, s);
    const Point point = solution.at(y, s);
    // Near a fold, derivatives in x magnify the error of the differences.
    if (std::abs(point.rho) < 0.2 || solution.equation.modulus(point.q, 0) < 0.01) continue;
    ++telling_points;
    sum += residual_in_x(solution, y, s);
  }
  return telling_points >= 3 ? sum : NAN;
}

/// The same solution with the abscissa a x + b y.
Solution with_abscissa(const Solution& solution, double a, double b) {
  return {solution.equation, [=](double y, double s) {
            Point point = solution.at(y, s);
            point.x = a * point.x + b * y;
            return point;
          }};
}

/// The modified soliton with 2y for y, which solves the CD system with K = 4.
Solution relabelled_cuspon() {
  Equation only_cd = equation("modified-sp");
  only_cd.routes = {Route::coupled_dispersionless};
  return {only_cd, [](double y, double s) {
            Point point = sample_solutions().at("modified").at(2 * y, s);
            point.x -= y / 2;
            point.rho = 2 * point.rho - 0.5;
            point.q_y[0] *= 2;
            return point;
          }};
}

/// The residual of u^n_xx u^(3 - n) / divisor = a u^2 u_xx + u u_x^2.
double residual_of_expansion(int n, double divisor, double a) {
  const Surface u = [](double x, double /*t*/) { return 0.4 + std::sin(x) + x * x; };
  const Surface power = [&](double x, double t) { return std::pow(u(x, t), n); };
  double sum = 0;
  for (const double x : {-0.7, 0.2, 1.1}) {
    sum +=
        std::abs(d_y(d_y(power))(x, 0) * std::pow(u(x, 0), 3 - n) / divisor -
                 a * u(x, 0) * u(x, 0) * d_y(d_y(u))(x, 0) - u(x, 0) * std::pow(d_y(u)(x, 0), 2));
  }
  return sum;
}

/// Each angle of the novel equation, with u + v or u - v, in the plain CD system.
double residual_of_two_cd_systems() {
  const Solution& novel = sample_solutions().at("novel");
  double sum = 0;
  for (const std::size_t angle : {0, 1}) {
    const Surface rho = [&](double y, double s) { return std::cos(novel.at(y, s).z[angle]); };
    const Surface w = [&](double y, double s) {
      const Components q = novel.at(y, s).q;
      return angle == 0 ? q[0] + q[1] : q[0] - q[1];
    };
    const auto here = [](const Surface& f) { return f(2.5, 10); };
    sum += std::abs(here(d_s(rho)) / here(w) + here(d_y(w))) +
           std::abs(here(d_s(d_y(w))) / here(w) - here(rho));
  }
  return sum;
}

double residual_of_cn_period() {
  constexpr double kappa = 0.65;
  constexpr double a = 1.3;
  // The complete elliptic integrals, by the midpoint rule, which is exact for a periodic integrand.
  constexpr int points = 32;
  double printed = 0;
  for (int i = 0; i < points; ++i) {
    const double root = std::sqrt(1 - std::pow(kappa * std::sin(pi / 2 * (i + 0.5) / points), 2));
    printed += 4 / a * (2 * root - 1 / root) * pi / 2 / points;
  }
  const Solution wave = in_x(cn_wave(equation("sp"), {kappa, a}));
  const auto u = [&](double x) { return wave.at(x, 0.4).q[0]; };
  return std::abs(u(0.3 + printed) - u(0.3)) + std::abs(u(0.3 + printed / 2) + u(0.3));
}

/// The distance of two solitons of nearly equal p from one, over the gap between their p.
double distance_over_gap() {
  constexpr double gap = 1e-4;
  const Equation& family = equation("complex-sp");
  const Solution one = soliton(family, {{0.9 + 0.5i}, {3}});
  const Solution two = soliton(family, {{0.9 + 0.5i, 0.9 + gap + 0.5i}, {1, 2}});
  return family.distance(two.at(0, 0.5).q, one.at(0, 0.5).q) / gap;
}

double largest_jump(const std::function<double(double)>& z) {
  double most = 0;
  for (int i = -600; i < 600; ++i) most = std::max(most, std::abs(z(0.1 * (i + 1)) - z(0.1 * i)));
  return most;
}

double angle_of_two_loops(double y) { return sample_solutions().at("two kinks").at(y, 0).z[0]; }

double e0_less_h0() {
  const auto u = [](double x) { return 0.3 * (1 - 2 * x * x) * exp(-x * x); };
  const Pulse pulse(equation("sp"), [&](double x) { return Components{u(x)}; }, -7, 7);
  Simulation run(pulse.problem(Route::coupled_dispersionless, -7, 7, 60), {.degree = 8});
  return Field::project(Mesh::uniform(-7, 7, 60), 8, [&](double x) { return u(x) * u(x); })
             .integral() -
         run.invariants().at("H0").value;
}

/// For the loop, with labels on which K is the square of `stretch`.
double h1_over_e1(double stretch) {
  const auto relabelled = [=](double y) {
    Point point = one_loop().at(stretch * y, 0);
    point.rho *= stretch;
    return point;
  };
  Simulation run({equation("sp"), Mesh::uniform(-8 / stretch, 8 / stretch, 60), relabelled},
                 {.degree = 8});
  return run.invariants().at("H1").value /
         run.snapshot().integrate([](const Point& p) { return std::hypot(p.rho, p.q_y[0]); });
}

/// Of H0's density in each cell of Table 5, for the exact solution.
double change_in_cells(bool adds_moduli) {
  const Mesh mesh = Mesh::uniform(-20, 20, 160);
  const Field change = Field::project(mesh, 4, [](double y) {
    const auto density = [](const Point& p) { return p.rho * p.q[0] * p.q[0]; };
    return density(one_loop().at(y, 10)) - density(one_loop().at(y, 0));
  });
  double sum = 0;
  for (std::size_t j = 0; j < mesh.cells(); ++j)
    sum += mesh.width(j) * (adds_moduli ? std::abs(change.modes(j)[0]) : change.modes(j)[0]);
  return std::abs(sum);
}

}  // namespace

SubstitutionTable of_equations() {
  const auto sample = [](const char* name) { return sample_solutions().at(name); };
  const auto in_x_at = [](const Solution& solution, double y, double s) {
    return [=] { return residual_in_x(solution, y, s); };
  };
  Solution with_conjugate = sample("defocusing");
  with_conjugate.equation = equation("complex-modified-sp");
  SubstitutionTable table{
      {"dark soliton at gamma = 0.5", in_x_at(dark(1, 0.5), 10, 1)},
      {"dark soliton at gamma = 0.25", in_x_at(dark(1, 0.25), 10, 1)},
      {"dark soliton with the printed x",
       in_x_at(with_abscissa(sample("defocusing"), 1, 0.125), 1, 1)},
      {"dark soliton with v as the conjugate", in_x_at(with_conjugate, 1, 1)},
      {"novel with the printed x", in_x_at(with_abscissa(sample("novel"), 2, -1), 2.5, 10)},
      {"modified kink with x_y = cos z",
       in_x_at(with_abscissa(sample("modified kink"), 2, -1), 1.2, 0.3)},
      {"K = 4, in x", in_x_at(relabelled_cuspon(), 0.6, 0.3)},
      {"K = 4, in y", [] { return residual_in_y(relabelled_cuspon(), 0.6, 0.3); }},
      {"a/b = 1/2", [] { return residual_of_expansion(3, 6, 0.5); }},
      {"a/b = 1", [] { return residual_of_expansion(2, 2, 1); }},
      {"novel as two CD systems", residual_of_two_cd_systems},
      {"cn wave's period", residual_of_cn_period},
      {"distance over the gap in p", distance_over_gap},
      {"largest step in z", [] { return largest_jump(angle_of_two_loops); }},
      {"largest step in its principal value",
       [] {
         return largest_jump(
             [](double y) { return 4 * std::atan(std::tan(angle_of_two_loops(y) / 4)); });
       }},
      {"E0 less H0", e0_less_h0},
      {"H1 over E1 at K = 1", [] { return h1_over_e1(1); }},
      {"H1 over E1 at K = 4", [] { return h1_over_e1(2); }},
      {"sum of absolute changes", [] { return change_in_cells(true); }},
      {"absolute sum of changes", [] { return change_in_cells(false); }},
      {"shift of x at y = 0", [] { return one_loop().at(0, 0).x - one_loop().at(0, 2).x; }}};
  for (const auto& entry : sample_solutions())
    table["residual of " + entry.first] = [&] { return total_residual(entry.second); };
  return table;
}

}  // namespace shortpulse::harness
