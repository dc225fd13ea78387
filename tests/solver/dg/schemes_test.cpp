#include "dg/kernels/kernels.hpp"
#include "support.hpp"

namespace shortpulse::test {
namespace {

class EachTarget : public testing::TestWithParam<std::string> {};

TEST_P(EachTarget, MatchesTheIndependentComputation) {
  for (const Row& row : reference_rows("independent/cross_check.csv")) {
    const bool direct = row.at("scheme") == "e0";
    const Solution exact = direct ? in_x(named(row.at("case"))) : named(row.at("case"));
    const Mesh mesh = Mesh::uniform(std::stod(row.at("left")),
                                    direct ? exact.period_x : std::stod(row.at("right")),
                                    std::stoul(row.at("cells")));
    const Method method{.scheme = row.at("scheme"),
                        .degree = std::stoi(row.at("degree")),
                        .integrator = Integrator::rk4,
                        .vector_target = GetParam()};
    const Snapshot end = solved(direct ? periodic_problem(exact, mesh) : open_problem(exact, mesh),
                                method, std::stod(row.at("end")));
    EXPECT_NEAR(errors(end, exact).at(row.at("quantity")).l2 / std::stod(row.at("l2_error")), 1,
                0.03)
        << testing::PrintToString(row);
  }
}

TEST_P(EachTarget, AgreesWithThePortableOneAtEveryDegreeAndAwkwardSize) {
  for (const Scheme& scheme : schemes()) {
    for (int degree = 0; degree <= max_degree; ++degree) {
      for (const std::size_t cells : {1, 2, 3, 7, 13, 37}) {
        Method method{.scheme = scheme.name,
                      .degree = degree,
                      .integrator = Integrator::rk4,
                      .step = 1e-3,
                      .vector_target = "portable"};
        const Problem problem = example_for(scheme, cells).first;
        const Solution portable = as_solution(solved(problem, method, 2e-3));
        method.vector_target = GetParam();
        for (const auto& [quantity, error] : errors(solved(problem, method, 2e-3), portable)) {
          EXPECT_LT(error.l2, 1e-10)
              << scheme.name << " P" << degree << " N" << cells << " " << quantity;
        }
      }
    }
  }
}

TEST_P(EachTarget, EverySchemeIsAccurateAtHighDegrees) {
  for (const Scheme& scheme : schemes()) {
    for (const int degree : {7, 10, 12}) {
      const auto [problem, exact] = example_for(scheme, 61);
      const Method method{.scheme = scheme.name,
                          .degree = degree,
                          .integrator = Integrator::rk4,
                          .step = 2e-3,
                          .vector_target = GetParam()};
      const Errors measured = errors(solved(problem, method, 0.05), exact);
      EXPECT_LT(measured.at("u").linf + measured.at("x").linf, 1e-8)
          << scheme.name << " P" << degree;
    }
  }
}

TEST_P(EachTarget, TheVectorSineIsAccurate) {
  const detail::Kernels kernels = detail::kernels_for(GetParam(), 0);
  const detail::Buffer slope(detail::block, 0);
  const detail::Buffer unit(detail::block, 1);
  detail::Buffer sine(detail::block);
  for (int i = -5000; i < 5000; ++i) {
    const double angle = 8e-6 * i * i * i;  // up to 1e6
    kernels.sine({{slope.data(), detail::block}, 1, angle}, unit.data(), detail::gauss_rule(1),
                 {sine.data(), detail::block});
    EXPECT_NEAR(sine[0], std::sin(angle), 5e-16) << angle;
  }
}

INSTANTIATE_TEST_SUITE_P(Schemes, EachTarget, testing::ValuesIn(vector_targets()),
                         [](const auto& test) { return test.param; });

// The paper's two theorems, in the form that suits meshes drawn afresh: the error keeps pace with
// the best approximation's, whose order is the declared one. Losing an order would cost a factor
// of 8.
TEST(Schemes, H1AndIntegrationAreQuasiOptimalOnIrregularMeshes) {
  const Solution& exact = named("sp_loop");
  for (const char* name : {"h1", "integration"}) {
    for (int degree = 0; degree <= 3; ++degree) {
      const auto over_best = [&](unsigned cells) {
        const Mesh mesh = irregular_mesh(-8, 8, cells, cells + degree);
        const Snapshot end = solved(open_problem(exact, mesh),
                                    {.scheme = name, .degree = degree, .tolerance = 1e-13}, 0.5);
        Snapshot best = end;
        best.q[0] = Field::project(mesh, scheme(name).field_order.at(degree) - 1,
                                   [&](double y) { return exact.at(y, 0.5).q[0]; });
        return errors(end, exact).at("u").l2 / errors(best, exact).at("u").l2;
      };
      EXPECT_LT(over_best(363), 2 * over_best(45)) << name << " P" << degree;
    }
  }
}

TEST(Schemes, TheGhostClosureKeepsEachInvariantNetOfItsOwnFlux) {
  for (const char* solution : {"fig06b", "mfocus"}) {
    for (const char* name : {"h0", "h1-central"}) {
      Simulation simulation = method_of_lines(
          problem_of(named(solution), -3, 1, 26),
          {.scheme = name, .tolerance = 1e-14, .flux = {.closure = Closure::ghost}});
      simulation.advance_to(2);
      EXPECT_LT(std::abs(simulation.invariants().at(scheme(name).keeps).drift()), 1e-12) << name;
      EXPECT_LT(errors(simulation.snapshot(), named(solution)).at("u").linf, 1e-3) << name;
    }
  }
}

// The conservative integrator restores H0 under h0, and must not hide this flux's drift that way.
TEST(Schemes, TheQuotientFluxDoesNotKeepH0) {
  Method method{.scheme = "h0", .tolerance = 1e-14, .flux = {.gamma = GammaFlux::quotient}};
  EXPECT_EQ(promises(method).keeps, "");
  const auto drift = [&](Integrator integrator) {
    method.integrator = integrator;
    Simulation simulation = method_of_lines(problem_of(named("sp_loop"), -10, 10, 40), method);
    simulation.advance_to(2);
    return simulation.invariants().at("H0").drift();
  };
  EXPECT_GT(std::abs(drift(Integrator::adaptive)), 1e-8);
  EXPECT_NEAR(drift(Integrator::conservative) / drift(Integrator::adaptive), 1, 1e-2);
}

TEST(Schemes, XFollowsItsAnchorWhileASolitonEnters) {
  for (const char* name : {"integration", "sg-integration"}) {
    const Snapshot end =
        solved(problem_of(named("sp_loop"), -8, -2, 19), {.scheme = name, .degree = 8}, 5);
    EXPECT_LT(errors(end, named("sp_loop")).at("x").linf, 1e-8) << name;
  }
}

TEST(Schemes, TakeNothingButInitialAndBoundaryDataFromASolution) {
  Solution guarded = named("sp_loop");
  guarded.at = [](double y, double s) {
    EXPECT_TRUE(s == 0 || std::abs(y) == 5) << "asked for " << y << ", " << s;
    return named("sp_loop").at(y, s);
  };
  for (const char* name : {"h0", "h1", "sg"}) {
    EXPECT_EQ(solved(problem_of(guarded, -5, 5, 21), {.scheme = name}, 1).time, 1);
  }
}

TEST(Schemes, PeriodicLoopsKeepTheirOrder) {
  const Solution loops = cn_wave(equation("sp"), {0.8, 1.3});
  for (const char* name : {"h1", "integration"}) {
    const auto error = [&](std::size_t cells) {
      const Problem problem = periodic_problem(loops, Mesh::uniform(0, loops.period_y, cells));
      return errors(solved(problem, {.scheme = name, .tolerance = 1e-12}, 3), loops).at("u").l2;
    };
    EXPECT_NEAR(std::log2(error(51) / error(102)), scheme(name).field_order.at(2), 0.15) << name;
  }
}

TEST(Schemes, TheFourLevelFormulaIsOfThirdOrder) {
  const auto error = [](double step) {
    const Method method{.scheme = "sg-integration",
                        .degree = 8,
                        .integrator = Integrator::rk4,
                        .step = step,
                        .time_derivative = TimeDerivative::four_level};
    return errors(solved(problem_of(named("sp_loop"), -6, 4, 41), method, 1), named("sp_loop"))
        .at("u")
        .l2;
  };
  EXPECT_NEAR(std::log2(error(0.01) / error(0.005)), 3, 0.05);
}

TEST(Schemes, SgH2CountsItsMissesAndDriftsLessThanSg) {
  const auto run = [](const char* name) {
    Simulation simulation = method_of_lines(problem_of(named("sg_kink"), -8, 8, 61),
                                            {.scheme = name, .integrator = Integrator::rk4});
    simulation.advance_to(2);
    return simulation;
  };
  Simulation keeping = run("sg-h2");
  const Statistics counts = keeping.statistics();
  EXPECT_GT(counts.missed_interfaces, 0);
  EXPECT_LT(counts.missed_interfaces, 60 * counts.rhs_evaluations / 10);
  EXPECT_LT(std::abs(keeping.invariants().at("H2").drift()),
            std::abs(run("sg").invariants().at("H2").drift()) / 10);
}

}  // namespace
}  // namespace shortpulse::test
