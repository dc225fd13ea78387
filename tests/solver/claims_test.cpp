// The claims of reproductions/paper/claims/ that a substitution decides, and that are no errata.
#include "support.hpp"

namespace shortpulse::test {
namespace {

TEST(Claims, E0IsH0) {
  const auto u = [](double x) { return 0.3 * (1 - 2 * x * x) * std::exp(-x * x); };
  const Pulse pulse(equation("sp"), [&](double x) { return Components{u(x)}; }, -7, 7);
  Simulation run(pulse.problem(Route::coupled_dispersionless, -7, 7, 60), {.degree = 8});
  const double e0 =
      Field::project(Mesh::uniform(-7, 7, 60), 8, [&](double x) { return u(x) * u(x); }).integral();
  EXPECT_NEAR(run.invariants().at("H0").value, e0, 1e-10);
}

TEST(Claims, TheCoefficientsOfTheTwoEquationsHaveTheStatedRatios) {
  const Function u = [](double x, double /*t*/) { return 0.4 + std::sin(x) + x * x; };
  const auto power = [&](int n) {
    return Function([=](double x, double t) { return std::pow(u(x, t), n); });
  };
  for (const double x : {-0.7, 0.2, 1.1}) {
    const Complex first = u(x, 0) * u(x, 0) * d_y(d_y(u))(x, 0);
    const Complex second = u(x, 0) * std::pow(d_y(u)(x, 0), 2);
    EXPECT_LT(std::abs(d_y(d_y(power(3)))(x, 0) / 6. - (first / 2. + second)), 1e-8);
    EXPECT_LT(std::abs(u(x, 0) * d_y(d_y(power(2)))(x, 0) / 2. - (first + second)), 1e-8);
  }
}

TEST(Claims, TheNovelEquationIsTwoCdSystems) {
  for (const auto& [angle, sign] : {std::pair{0, 1.0}, {1, -1.0}}) {
    const Function rho = [a = angle](double y, double s) {
      return std::cos(named("fig13").at(y, s).z[a]);
    };
    const Function w = [b = sign](double y, double s) {
      const Point point = named("fig13").at(y, s);
      return point.q[0] + b * point.q[1];
    };
    EXPECT_GT(std::abs(w(2.5, 10)), 0.05);
    EXPECT_LT(std::abs(d_s(rho)(2.5, 10) + w(2.5, 10) * d_y(w)(2.5, 10)), 1e-6);
    EXPECT_LT(std::abs(d_s(d_y(w))(2.5, 10) - rho(2.5, 10) * w(2.5, 10)), 1e-6);
  }
}

/// How far the recovered u of a cell moves when the data change in the cell to its left alone.
double reach_from_the_left(const Flux& flux) {
  const auto with_bump = [&](double height) {
    const auto data = [=](double y) {
      return Point{.q = {y > -1 && y < 0 ? height * y * y * y * (y + 1) : 0}};
    };
    const Problem problem{equation("sp"), Mesh::uniform(-3, 3, 6), data};
    return solved(problem, {.scheme = "h0-dissipative", .flux = flux}, 0).q[0].at(3, -1);
  };
  return std::abs(with_bump(1) - with_bump(0));
}

TEST(Claims, TheProvedFluxReadsOneSideOnly) {
  EXPECT_LT(reach_from_the_left({0, 0.5, 0.5}), 1e-15);
}

TEST(Claims, TheFluxThatWasRunReadsBothSides) {
  EXPECT_GT(reach_from_the_left({0.1, 0.5, 0}), 1e-4);
}

TEST(Claims, TheIntegrationSchemesUIsContinuousWithTheSlopeOmega) {
  const Snapshot now = solved(problem_of(named("sp_loop"), -6, 4, 9), {.scheme = "integration"}, 1);
  EXPECT_EQ(now.q[0].degree(), 3);
  for (std::size_t j = 1; j < 9; ++j) {
    EXPECT_NEAR(now.q[0].at(j, -1), now.q[0].at(j - 1, 1), 1e-14);
    EXPECT_NEAR(now.q[0].derivative().at(j, 0.3), now.q_y[0].at(j, 0.3), 1e-13);
  }
}

TEST(Claims, ALoopIsNoFunctionOfX) {
  const Solution in_space = in_x(named("sp_loop"));
  EXPECT_THROW(Simulation(periodic_problem(in_space, Mesh::uniform(-20, 20, 80)), {.scheme = "e0"}),
               InvalidArgument);
  EXPECT_EQ(solved(problem_of(named("sp_loop"), -8, 8, 80), {}, 0).branches(-1.9).size(), 3);
}

TEST(Claims, TwoSolitonsOfEqualPAreOne) {
  const Equation& family = equation("complex-sp");
  const Complex p(0.9, 0.5);
  const Solution one = soliton(family, {{p}, {3}});
  for (const double gap : {1e-2, 1e-3, 1e-4}) {
    const Solution two = soliton(family, {{p, p + gap}, {1, 2}});
    for (const double y : {-2.0, 0.0, 1.0})
      EXPECT_LT(family.distance(two.at(y, 0.5).q, one.at(y, 0.5).q), 3 * gap);
  }
}

}  // namespace
}  // namespace shortpulse::test
