// For each erratum about the printed numbers: the text's reading misses them, and ours hits them.
#include "support.hpp"

namespace shortpulse::test {
namespace {

using testing::DoubleNear;
using testing::Not;

auto hits(double share = 0.01) { return DoubleNear(1, share); }
auto misses() { return Not(DoubleNear(1, 0.1)); }

/// `cell` is as "4 h0 2 320 rho l2": table, scheme, degree, cells, quantity and measure.
double printed(const std::string& cell) {
  for (const Row& row : reference_rows("printed/tables.csv")) {
    std::string name = row.at("table");
    for (const char* key : {"scheme", "degree", "cells", "quantity", "measure"}) {
      name += " " + row.at(key);
    }
    if (name == cell) return std::stod(row.at("printed"));
  }
  throw std::invalid_argument(cell + " is not printed");
}

constexpr Flux ghost{.closure = Closure::ghost};

Snapshot table4(const Method& method, std::size_t cells) {
  return solved(problem_of(named("sp_loop"), -10, 10, cells), method, 10);
}

/// Ours over the printed L2 error, in the rows of Table 4 that are headed `rows`.
double over_table4(const Method& method, const std::string& rows, std::size_t cells,
                   const std::string& quantity) {
  return paper_errors(table4(method, cells), named("sp_loop")).at(quantity).l2 /
         printed("4 " + rows + " 2 " + std::to_string(cells) + " " + quantity + " l2");
}

Invariant invariant_at(double end, const Problem& problem, const Method& method, const char* name) {
  Simulation simulation = method_of_lines(problem, method);
  simulation.advance_to(end);
  return simulation.invariants().at(name);
}

TEST(Errata, E15BetaAndMuAreSwapped) {
  for (const char* quantity : {"u", "rho"}) {
    const auto ratio = [&](Flux flux) {
      return over_table4(paper_method("h0-dissipative", 2, flux), "h0-dissipative", 160, quantity);
    };
    EXPECT_THAT(ratio({0.1, 0, 0.5}), misses());
    EXPECT_THAT(ratio({0.1, 0.5, 0, Closure::ghost}), hits(0.005));
  }
}

TEST(Errata, E16TheTabulatedNormIsNotL2) {
  const Method method = paper_method("integration");
  EXPECT_GT(errors(table4(method, 320), named("sp_loop")).at("u").l2,
            8 * printed("4 integration 2 320 u l2"));
  EXPECT_THAT(over_table4(method, "integration", 320, "u"), hits());

  // The coarsest mesh tells the fitted points from five in the left half of each cell.
  const Snapshot end = table4(paper_method("h0-dissipative", 2, {0.1, 0, 0, Closure::ghost}), 40);
  const auto ratio_at = [&](const std::array<double, 5>& points) {
    double sum = 0;
    for (std::size_t cell = 0; cell < 40; ++cell) {
      for (const double xi : points) {
        const double exact = named("sp_loop").at(end.mesh().point(cell, xi), 10).rho;
        sum += std::pow(end.rho.at(cell, xi) - exact, 2);
      }
    }
    return std::sqrt(sum / 200) / 2 / printed("4 h0 2 40 rho l2");
  };
  EXPECT_THAT(ratio_at({-0.9, -0.7, -0.5, -0.3, -0.1}), misses());
  EXPECT_THAT(ratio_at({-0.9, -0.5, -0.1, 0.3, 0.7}), hits(0.005));
  EXPECT_THAT(paper_errors(end, named("sp_loop")).at("rho").l2 / printed("4 h0 2 40 rho l2"),
              hits(0.005));
}

TEST(Errata, E17TheDomainOfTable6) {
  const auto ratio = [](double half) {
    const Snapshot end =
        solved(problem_of(named("sg_kink"), -half, half, 320), paper_method("sg-integration"), 1);
    return paper_errors(end, named("sg_kink")).at("z").l2 / printed("6 sg-integration 2 320 z l2");
  };
  EXPECT_LT(ratio(5), 0.1);
  EXPECT_THAT(ratio(10), hits());
}

TEST(Errata, E18TheH1RowsUseTheCentralFlux) {
  for (const char* quantity : {"u", "rho"}) {
    EXPECT_THAT(over_table4(paper_method("h1"), "h1", 320, quantity), misses());
    EXPECT_THAT(over_table4(paper_method("h1-central", 2, ghost), "h1", 320, quantity), hits());
  }
}

TEST(Errata, E19NoQuadraticReachesTable3) {
  const Solution wave = in_x(named("fig01"));
  const Mesh mesh = Mesh::uniform(0, wave.period_x, 320);
  Snapshot end = solved(periodic_problem(wave, mesh), paper_method("e0"), 1);
  const double ours = errors(end, wave).at("u").l2;
  end.q[0] = Field::project(mesh, 2, [&](double x) { return wave.at(x, 1).q[0]; });
  const double best = errors(end, wave).at("u").l2;
  EXPECT_GT(best / std::sqrt(mesh.length()), 30 * printed("3 e0 2 320 u l2"));
  EXPECT_LT(ours, 1.2 * best);
}

TEST(Errata, E23TheGhostClosure) {
  for (const std::size_t cells : {40, 80}) {
    EXPECT_THAT(over_table4(paper_method("h1-central"), "h1", cells, "u"), misses());
    EXPECT_THAT(over_table4(paper_method("h1-central", 2, ghost), "h1", cells, "u"), hits());
  }
}

TEST(Errata, E24TheH0RowsDoNotConserveH0) {
  Method conserving = paper_method("h0", 2, ghost);
  Method as_run = paper_method("h0-dissipative", 2, {0.1, 0, 0, Closure::ghost});
  for (const char* quantity : {"u", "rho"}) {
    EXPECT_THAT(over_table4(conserving, "h0", 80, quantity), misses());
    EXPECT_THAT(over_table4(as_run, "h0", 80, quantity), hits());
  }
  const auto drift = [](Method method, std::size_t cells) {
    method.integrator = Integrator::adaptive;
    method.tolerance = 1e-14;
    return std::abs(
        invariant_at(10, problem_of(named("sp_loop"), -10, 10, cells), method, "H0").drift());
  };
  for (const auto& [cells, stated] : {std::pair{40, 1e-3}, {80, 2e-6}, {160, 4e-9}, {320, 2e-10}}) {
    EXPECT_THAT(drift(as_run, cells) / stated, hits(0.25));
    EXPECT_LT(drift(conserving, cells), 1e-13);
  }
}

TEST(Errata, E25H0StartsFromTheProjectionOfU) {
  const Problem problem = problem_of(named("sp_loop"), -20, 20, 160);
  for (const auto& [degree, cell] :
       {std::pair{2, "5 h0 2 160 H0 change"}, {3, "5 h0 3 160 H0 change"}}) {
    const Method method = paper_method("h0", degree, ghost);
    Snapshot start = solved(problem, method, 0);
    start.q[0] =
        Field::project(problem.mesh, degree, [&](double y) { return problem.initial(y).q[0]; });
    const double projected =
        start.integrate([](const Point& p) { return p.rho * p.q[0] * p.q[0]; });
    const Invariant h0 = invariant_at(10, problem, method, "H0");
    EXPECT_THAT(std::abs(h0.change()) / printed(cell), misses());
    EXPECT_THAT(std::abs(h0.value - projected) / printed(cell), hits(0.015));
  }
}

TEST(Errata, E26TheStepsOfTables5And8) {
  const auto expect = [](const Problem& problem, Method method, double power, const char* cell) {
    const auto ratio = [&] {
      return std::abs(invariant_at(10, problem, method, "H1").change()) / printed(cell);
    };
    EXPECT_THAT(ratio(), misses()) << cell;
    method.step = 0.1 * std::pow(problem.mesh.width(0), power);
    EXPECT_THAT(ratio(), hits(power == 2 ? 0.03 : 0.005)) << cell;  // 1e-11 is near round-off
  };
  const Problem complex = problem_of(named("fig08"), -50, 50, 320);
  const Method h1 = paper_method("h1-central", 3, ghost);
  expect(problem_of(named("sp_loop"), -20, 20, 160), h1, 1.25, "5 h1 3 160 H1 change");
  expect(complex, h1, 1.25, "8 h1 3 320 H1 change");
  expect(complex, paper_method("integration", 2), 1.25, "8 integration 2 320 H1 change");
  expect(complex, paper_method("integration", 3), 2, "8 integration 3 320 H1 change");
}

TEST(Errata, E26SomeRowsAreSteppedByFehlbergsMethod) {
  for (const Integrator integrator : {Integrator::rk4, Integrator::fehlberg}) {
    const auto as_expected = integrator == Integrator::fehlberg
                                 ? testing::Matcher<double>(hits(0.003))
                                 : Not(hits(0.015));
    Method method{.scheme = "integration", .integrator = integrator};
    EXPECT_THAT(over_table4(method, "integration", 40, "u"), as_expected);
    method.degree = 3;
    const Invariant h1 = invariant_at(10, problem_of(named("sp_loop"), -20, 20, 160), method, "H1");
    EXPECT_THAT(std::abs(h1.change()) / printed("5 integration 3 160 H1 change"), as_expected);
  }
}

TEST(Errata, E27Table7EndsAfter500Steps) {
  for (const auto& [degree, cell] : {std::pair{1, "7 sg 1 320 H2 change"},
                                     {2, "7 sg 2 320 H2 change"},
                                     {3, "7 sg 3 320 H2 change"}}) {
    Method method = paper_method("sg", degree);
    method.quadrature = 10;
    const auto ratio = [&](double end) {
      const Problem problem = problem_of(named("sg_kink"), -30, 30, 320);
      return std::abs(invariant_at(end, problem, method, "H2").change()) / printed(cell);
    };
    EXPECT_THAT(ratio(10), Not(hits(0.05)));
    EXPECT_THAT(ratio(9.375), hits(0.002));
  }
}

TEST(Errata, E28TheDgColumnsOfTable6HoldErrorsInUOfTheProjectedRecovery) {
  const Solution& kink = named("sg_kink");
  const Problem problem = problem_of(kink, -10, 10, 320);
  const auto worst_miss = [&](const char* scheme, const char* quantity) {
    double worst = 0;
    for (const int degree : {1, 2}) {
      Method method = paper_method(scheme, degree);
      method.time_derivative = TimeDerivative::four_level;
      const Norms ours = paper_errors(solved(problem, method, 1), kink).at(quantity);
      const std::string cell = "6 sg " + std::to_string(degree) + " 320 z ";
      worst = std::max({worst, std::abs(ours.l2 / printed(cell + "l2") - 1),
                        std::abs(ours.linf / printed(cell + "linf") - 1)});
    }
    return worst;
  };
  EXPECT_GT(worst_miss("sg", "z"), 0.1);
  EXPECT_GT(worst_miss("sg", "u"), 0.1);
  EXPECT_GT(worst_miss("sg-projected", "z"), 0.1);
  EXPECT_LT(worst_miss("sg-projected", "u"), 0.003);
}

TEST(Errata, E28TheIntegrationColumnOfTable7IsOfTheProjectedRecovery) {
  const auto ratio = [](const char* scheme) {
    Method method = paper_method(scheme, 1);
    method.quadrature = 10;
    const Problem problem = problem_of(named("sg_kink"), -30, 30, 320);
    return std::abs(invariant_at(9.375, problem, method, "H2").change()) /
           printed("7 sg-integration 1 320 H2 change");
  };
  EXPECT_LT(ratio("sg-integration"), 1e-3);
  EXPECT_THAT(ratio("sg-projected"), hits(0.002));
}

double table8_h1_under_h0(int degree, GammaFlux gamma, Integrator integrator = Integrator::rk4) {
  const Problem problem = problem_of(named("fig08"), -50, 50, 320);
  Method method = paper_method("h0", degree, {.closure = Closure::ghost, .gamma = gamma});
  method.integrator = integrator;
  return std::abs(invariant_at(10, problem, method, "H1").change());
}

TEST(Errata, E29TheH0RowsOfTable8UseTheQuotientFlux) {
  const double cell = printed("8 h0 2 320 H1 change");
  EXPECT_THAT(table8_h1_under_h0(2, GammaFlux::central) / cell, misses());
  EXPECT_THAT(table8_h1_under_h0(2, GammaFlux::quotient) / cell, hits(0.003));

  Method table5 = paper_method("h0", 2, {.closure = Closure::ghost, .gamma = GammaFlux::quotient});
  const Invariant h1 = invariant_at(10, problem_of(named("sp_loop"), -20, 20, 160), table5, "H1");
  EXPECT_THAT(std::abs(h1.change()) / printed("5 h0 2 160 H1 change"), misses());
}

TEST(Errata, E30AnExponentInTable8IsMisprinted) {
  const double ours = table8_h1_under_h0(3, GammaFlux::quotient, Integrator::fehlberg);
  EXPECT_THAT(ours / (10 * printed("8 h0 3 320 H1 change")), hits(0.003));
}

}  // namespace
}  // namespace shortpulse::test
