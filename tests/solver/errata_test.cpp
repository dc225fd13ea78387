// The proved errata of docs/errata.md that need a run. Those that a substitution decides are among
// the claims, and those about the printed numbers are in errata_tables_test.cpp.
#include "support.hpp"

namespace shortpulse::test {
namespace {

constexpr double holds = 1e-5;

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

TEST(Errata, E20NoDissipativeFluxHasBothProperties) {
  const Method tabulated = paper_method("h0-dissipative", 1);
  Method proved = tabulated;
  proved.flux = {0, 0.5, 0.5};
  const auto drift = [](const Method& method) {
    Simulation simulation(problem_of(named("sp_loop"), -20, 20, 160), method);
    simulation.advance_to(5);
    return simulation.invariants().at("H0").drift();
  };
  EXPECT_GT(drift(tabulated), 1e-4);
  EXPECT_LT(drift(proved), 0);
  EXPECT_NEAR(order_of(tabulated, "rho"), 2, 0.1);
  EXPECT_NEAR(order_of(proved, "rho"), 1, 0.1);
}

TEST(Errata, E21TheSecondIntegrationSchemeLosesAnOrder) {
  EXPECT_NEAR(order_of(paper_method("h0-integration", 1), "u"), 2, 0.1);
  EXPECT_NEAR(order_of(paper_method("integration", 1), "u"), 3, 0.1);
}

}  // namespace
}  // namespace shortpulse::test
