// For each proved erratum of docs/errata.md: the printed form fails, and the corrected one holds.
// Those about the printed numbers are in errata_tables_test.cpp.
#include <numbers>

#include "support.hpp"

namespace shortpulse::test {
namespace {

using std::numbers::pi;

constexpr double holds = 1e-5;
constexpr double fails = 1e-2;

Solution altered(const Solution& solution, const std::function<void(Point&, double y)>& change) {
  return {solution.equation, [=](double y, double s) {
            Point point = solution.at(y, s);
            change(point, y);
            return point;
          }};
}

double change_of(const Problem& problem, double end,
                 const std::function<double(const Point&)>& density) {
  const Method method{.degree = 9, .tolerance = 1e-12};
  return std::abs(solved(problem, method, end).integrate(density) -
                  solved(problem, method, 0).integrate(density));
}

double order_of(const Method& method, const char* quantity) {
  const auto error = [&](std::size_t cells) {
    return errors(solved(problem_of(named("sp_loop"), -8, 8, cells), method, 1), named("sp_loop"))
        .at(quantity)
        .l2;
  };
  return std::log2(error(320) / error(640));
}

TEST(Errata, E01DarkSolitonParameters) {
  for (const char* name : {"fig12a", "fig12b"}) EXPECT_GT(residual_in_x(named(name), 10, 1), 1);
  for (const char* name : {"dark_smooth", "dark_cusp"})
    EXPECT_LT(residual_in_x(named(name), 3, 1), holds);
}

TEST(Errata, E02DarkSolitonAbscissa) {
  const double kappa_gamma = -1.25;
  const auto as_printed = [=](Point& point, double y) { point.x -= (1 + kappa_gamma) * y / 2; };
  EXPECT_GT(residual_in_x(altered(named("dark_smooth"), as_printed), 1, 1), fails);
  EXPECT_LT(residual_in_x(named("dark_smooth"), 1, 1), holds);
}

TEST(Errata, E03ModifiedFamiliesNeedKEqualToOne) {
  // Relabelling y as 2y gives another solution of the CD system, with K = 4.
  const Solution relabelled{equation("modified-sp"), [](double y, double s) {
                              Point point = named("msp_cd").at(2 * y, s);
                              point.x -= y / 2;
                              point.rho = 2 * point.rho - 0.5;
                              point.q_y[0] *= 2;
                              return point;
                            }};
  Solution as_cd = relabelled;
  as_cd.equation.routes = {Route::coupled_dispersionless};
  EXPECT_LT(residual_in_y(as_cd, 0.6, 0.3), holds);
  EXPECT_GT(residual_in_x(relabelled, 0.6, 0.3), fails);
  EXPECT_LT(residual_in_x(named("msp_cd"), 1.2, 0.3), holds);
}

TEST(Errata, E04DefocusingH1) {
  const auto shape = [](double x) {
    const Complex u =
        0.12 * std::exp(-x * x / 9) * (std::polar(1.0, 2 * x) + std::polar(0.5, 3 * x));
    return Components{u.real(), u.imag()};
  };
  const Problem problem = Pulse(equation("defocusing-modified-sp"), shape, -30, 18)
                              .problem(Route::coupled_dispersionless, -30, 18, 150);
  const auto slope = [](const Point& p) { return p.q_y[0] * p.q_y[0] + p.q_y[1] * p.q_y[1]; };
  EXPECT_GT(change_of(problem, 3, [&](const Point& p) { return p.rho * p.rho + slope(p); }), 5e-3);
  EXPECT_LT(change_of(problem, 3, [&](const Point& p) { return p.rho * (p.rho - 1) - slope(p); }),
            1e-10);
}

TEST(Errata, E05ModifiedH1HasABoundaryFlux) {
  const Problem leaving = problem_of(named("msp_cd"), -3, 8, 40);
  const auto as_printed = [](const Point& p) { return p.rho * p.rho + p.q_y[0] * p.q_y[0]; };
  EXPECT_GT(change_of(leaving, 3, as_printed), 0.5);
  EXPECT_LT(change_of(leaving, 3, [&](const Point& p) { return as_printed(p) - p.rho; }), 1e-10);
}

// Setting v = conj(u) in the coupled modified equation gives the pairing +I, and v = -conj(u) gives
// -I.
TEST(Errata, E06DefocusingReduction) {
  Solution focusing = named("dark_smooth");
  focusing.equation = equation("complex-modified-sp");
  EXPECT_GT(residual_in_x(focusing, 1, 1), fails);
  EXPECT_LT(residual_in_x(named("dark_smooth"), 1, 1), holds);
}

TEST(Errata, E07NovelCoupledAbscissa) {
  const auto as_printed = [](Point& point, double y) { point.x = y + 2 * (point.x - y); };
  EXPECT_GT(residual_in_x(altered(named("fig13"), as_printed), 2.5, 10), 100);
  EXPECT_LT(residual_in_x(named("fig13"), 2.5, 10), holds);
}

TEST(Errata, E08ModifiedSineGordonMap) {
  // The only map that the paper gives, that of the short pulse equation, has x_y = cos z.
  const auto unmodified = [](Point& point, double y) { point.x = y + 2 * (point.x - y); };
  EXPECT_GT(residual_in_x(altered(named("msp_sg"), unmodified), 1.2, 0.3), fails);
  EXPECT_LT(residual_in_x(named("msp_sg"), 1.2, 0.3), holds);
}

TEST(Errata, E09TwoLoopDataAreContinuous) {
  const auto largest_jump = [](const std::function<double(double)>& z) {
    double most = 0;
    for (int i = -600; i < 600; ++i) most = std::max(most, std::abs(z(0.1 * (i + 1)) - z(0.1 * i)));
    return most;
  };
  const auto z = [](double y) { return named("fig07").at(y, 0).z[0]; };
  EXPECT_GT(largest_jump([&](double y) { return 4 * std::atan(std::tan(z(y) / 4)); }), 12);
  EXPECT_LT(largest_jump(z), 0.2);
  EXPECT_NEAR(z(200) - z(-200), 4 * pi, 1e-9);
}

TEST(Errata, E10TheBreatherOfFigure4IsMultivalued) {
  const Method method{.degree = 6};
  EXPECT_TRUE(first_fold(problem_of(named("fig04"), -20, 50, 100), method, 6).has_value());
  EXPECT_FALSE(first_fold(problem_of(named("fig06b"), -30, 30, 100), method, 6).has_value());
}

TEST(Errata, E11HalfOfTheLoopHasLeftInTable4) {
  Simulation simulation(problem_of(named("sp_loop"), -10, 10, 80), {.degree = 4});
  simulation.advance_to(10);
  const Invariant h0 = simulation.invariants().at("H0");
  EXPECT_NEAR(h0.value / h0.initial, 0.5, 1e-4);
  EXPECT_LT(std::abs(h0.drift()), holds);
}

TEST(Errata, E12TheAnchorOfXMoves) {
  const Snapshot end = solved(problem_of(named("sp_loop"), -8, 0, 40), {.degree = 6}, 2);
  const double exact = named("sp_loop").at(0, 2).x;
  EXPECT_GT(std::abs(named("sp_loop").at(0, 0).x - exact), 1);
  EXPECT_NEAR(end.x(0), exact, holds);
}

TEST(Errata, E13TheAbsoluteValueBelongsOutsideTheSum) {
  const Mesh mesh = Mesh::uniform(-20, 20, 160);
  const auto density = [&](double s) {
    return Field::project(mesh, 4, [=](double y) {
      const Point p = named("sp_loop").at(y, s);
      return p.rho * p.q[0] * p.q[0];
    });
  };
  const Field change = density(10).add(-1, density(0));
  double cellwise = 0;
  for (std::size_t j = 0; j < mesh.cells(); ++j)
    cellwise += mesh.width(j) * std::abs(change.modes(j)[0]);
  EXPECT_GT(cellwise, 1);
  EXPECT_LT(std::abs(change.integral()), 1e-7);
}

TEST(Errata, E14TheFourLevelFormulaIsNotOfFourthOrder) {
  const auto at_zero = [](int power, double ds) {
    return (2 * std::pow(ds, power) - 6 * std::pow(-ds, power) + std::pow(-2 * ds, power)) /
           (6 * ds);
  };
  EXPECT_NEAR(at_zero(4, 0.1), 2e-3, 1e-15);
  EXPECT_NEAR(at_zero(3, 0.1), 0, 1e-15);
}

TEST(Errata, E20NoDissipativeFluxHasBothProperties) {
  const Method tabulated = paper_method("h0-dissipative", 1);
  Method proved = tabulated;
  proved.flux = {0, 0.5, 0.5};
  Method as_run = tabulated;
  as_run.flux = {0.1, 0.5, 0, Closure::ghost};
  const auto drift = [](const Method& method) {
    Simulation simulation(problem_of(named("sp_loop"), -20, 20, 160), method);
    simulation.advance_to(5);
    return simulation.invariants().at("H0").drift();
  };
  EXPECT_GT(drift(tabulated), 1e-4);
  EXPECT_LT(drift(proved), 0);
  EXPECT_THROW(drift(as_run), Breakdown);
  EXPECT_NEAR(order_of(tabulated, "rho"), 2, 0.1);
  EXPECT_NEAR(order_of(proved, "rho"), 1, 0.1);
}

TEST(Errata, E21TheSecondIntegrationSchemeLosesAnOrder) {
  EXPECT_NEAR(order_of(paper_method("h0-integration", 1), "u"), 2, 0.1);
  EXPECT_NEAR(order_of(paper_method("integration", 1), "u"), 3, 0.1);
}

TEST(Errata, E22TheSignInTheH2Flux) {
  const double z = 0.6;
  const auto jump = [=](const auto& f) { return f(z + 1e-6) - f(z - 1e-6); };
  const auto flux = [&](double sign) {
    return (jump([](double v) { return v * std::sin(v); }) +
            sign * jump([](double v) { return std::cos(v); })) /
           jump([](double v) { return std::sin(v); });
  };
  EXPECT_NEAR(flux(-1), z + 2 * std::tan(z), 1e-8);
  EXPECT_NEAR(flux(+1), z, 1e-8);
}

TEST(Errata, E31AnEdgeTakesAwayTheSquaresOfTheJumps) {
  constexpr double step = 1e-6;
  const Problem problem = problem_of(named("sp_loop"), -21, 20, 30);
  Simulation run(problem, {.scheme = "h0-dissipative",
                           .degree = 1,
                           .integrator = Integrator::rk4,
                           .flux = {0, 0.5, 0.5}});
  const Field u = run.snapshot().q[0];
  const Field gamma = Field::project(problem.mesh, 1, [&](double y) { return u(y) * u(y) / 2; });
  run.advance_to(step);
  const Field u_s = Field(problem.mesh, 1).add(1 / step, run.snapshot().q[0]).add(-1 / step, u);
  double as_printed = 0;
  double corrected = 0;
  for (std::size_t j = 1; j < problem.mesh.cells(); ++j) {
    for (const Field* field : {&gamma, &u_s}) {
      as_printed += (std::pow(field->at(j, -1), 2) - std::pow(field->at(j - 1, 1), 2)) / 2;
      corrected += std::pow(field->at(j, -1) - field->at(j - 1, 1), 2) / 2;
    }
  }
  const double loss = -run.invariants().at("H0").drift() / step / 2;
  EXPECT_NEAR(corrected / loss, 1, 1e-4);
  EXPECT_GT(std::abs(as_printed / loss - 1), 0.1);
}

TEST(Errata, E32E1IsH1OnlyWhereKIsOne) {
  for (const double stretch : {1.0, 2.0}) {
    const auto relabelled = [=](double y) {
      Point point = named("sp_loop").at(stretch * y, 0);
      point.rho *= stretch;
      return point;
    };
    Simulation run({equation("sp"), Mesh::uniform(-8 / stretch, 8 / stretch, 60), relabelled},
                   {.degree = 8});
    const double length =
        run.snapshot().integrate([](const Point& p) { return std::hypot(p.rho, p.q_y[0]); });
    EXPECT_NEAR(run.invariants().at("H1").value / length, stretch, 1e-9);
  }
}

}  // namespace
}  // namespace shortpulse::test
