#include "support.hpp"

namespace shortpulse::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

class EachIntegrator : public testing::TestWithParam<Integrator> {};

// The soliton is entering, so boundary data at a wrong stage time would cost the order.
TEST_P(EachIntegrator, HasItsDeclaredOrder) {
  const auto in_steps = [](int steps) {
    const double step = 2.0 / steps;
    Simulation simulation =
        method_of_lines(problem_of(named("sp_loop"), -3, -1, 5),
                        {.degree = 4, .integrator = GetParam(), .step = step, .tolerance = 1});
    for (int i = 1; i <= steps; ++i) simulation.advance_to(i * step);
    EXPECT_EQ(simulation.statistics().steps, steps);
    return simulation.snapshot();
  };
  const Solution converged = as_solution(in_steps(1024));
  const auto error = [&](int steps) { return errors(in_steps(steps), converged).at("u").l2; };
  const int coarse = GetParam() == Integrator::adaptive ? 8 : 16;
  EXPECT_NEAR(std::log2(error(coarse) / error(2 * coarse)), order(GetParam()), 0.4);
}

TEST_P(EachIntegrator, LandsExactlyOnEachTime) {
  Simulation simulation = method_of_lines(problem_of(named("sp_loop"), -6, 4, 41),
                                          {.degree = 8, .integrator = GetParam()});
  for (const double time : {0.0, 1e-9, 0.1 + 0.2, 1.0 / 3, 1.0 / 3, 1.7}) {
    simulation.advance_to(time);
    EXPECT_EQ(simulation.time(), time);
    EXPECT_LT(errors(simulation.snapshot(), named("sp_loop")).at("u").linf,
              GetParam() == Integrator::ssp_rk3 ? 1e-4 : 1e-6)
        << time;
  }
  EXPECT_THROW(simulation.advance_to(1), InvalidArgument);
}

TEST_P(EachIntegrator, GoesOnBitForBitFromASavedStateHoweverItIsWatched) {
  for (const char* name : {"h0", "sg-integration", "e0"}) {
    const Problem problem = example_for(scheme(name), 13).first;
    const Method method{.scheme = name, .integrator = GetParam()};
    Simulation unbroken = method_of_lines(problem, method);
    unbroken.advance_to(2);
    Simulation first = method_of_lines(problem, method);
    for (int i = 0; i < 3; ++i) first.step_towards(2);
    (void)first.snapshot(0.9 * first.time());
    (void)first.invariants();
    Simulation second = method_of_lines(problem, method);
    second.restore(first.save());
    second.advance_to(2);
    EXPECT_EQ(second.save().numbers, unbroken.save().numbers) << name;
    EXPECT_EQ(second.statistics().rhs_evaluations, unbroken.statistics().rhs_evaluations) << name;
  }
}

INSTANTIATE_TEST_SUITE_P(Time, EachIntegrator,
                         testing::Values(Integrator::rk4, Integrator::adaptive,
                                         Integrator::conservative, Integrator::fehlberg,
                                         Integrator::ssp_rk3));

TEST(MethodOfLines, RefusesWhatNeedsTheWholeSolver) {
  for (const Method& method : {Method{.scheme = "collocation"}, {.scheme = "h1", .plain = true}}) {
    EXPECT_THAT([&] { method_of_lines(problem_of(named("sp_loop"), -3, 3, 5), method); },
                ThrowsMessage<InvalidArgument>(HasSubstr("shortpulse::solver")));
  }
}

TEST(Time, FehlbergsDefaultStepIsStableUnderACflLimit) {
  const auto [problem, wave] = example_for(scheme("e0"), 80);
  const Method method{.scheme = "e0", .degree = 6, .integrator = Integrator::fehlberg};
  EXPECT_LT(errors(solved(problem, method, 10), wave).at("u").linf, 1e-8);
}

TEST(Time, AFixedStepIsShortenedEvenly) {
  Simulation simulation = method_of_lines(problem_of(named("sp_loop"), -6, 4, 5),
                                          {.integrator = Integrator::rk4, .step = 0.3});
  simulation.step_towards(1);
  EXPECT_EQ(simulation.time(), 0.25);
}

class EachConservingScheme : public testing::TestWithParam<std::string> {};

TEST_P(EachConservingScheme, KeepsItsInvariantThroughTenThousandSteps) {
  const Scheme& used = scheme(GetParam());
  // The soliton enters, crosses the domain and leaves, so the boundary flux matters throughout.
  const Problem problem = used.route == Route::direct ? example_for(used, 9).first
                                                      : problem_of(named("fig06b"), -20, 1, 43);
  Simulation simulation = method_of_lines(
      problem, {.scheme = used.name, .integrator = Integrator::conservative, .step = 0.004});
  for (int i = 1; i <= 20; ++i) {
    simulation.advance_to(2.0 * i);
    const Invariant kept = simulation.invariants().at(used.keeps);
    EXPECT_LT(std::abs(kept.drift() / kept.initial), used.keeps == "H0" ? 1e-12 : 1e-13) << i;
  }
  EXPECT_EQ(simulation.statistics().steps, 10'000);
}

INSTANTIATE_TEST_SUITE_P(Time, EachConservingScheme, testing::ValuesIn(schemes_that([](auto& one) {
                           return !one.keeps.empty();
                         })),
                         [](const auto& test) { return as_identifier(test.param); });

TEST(Time, ConservationHoldsAtALargeStepAndCostsNoAccuracy) {
  for (const char* name : {"h0", "integration", "sg-integration"}) {
    Simulation simulation = method_of_lines(
        problem_of(named("sp_loop"), -10, 6, 47),
        {.scheme = name, .degree = 6, .integrator = Integrator::conservative, .step = 0.25});
    simulation.advance_to(9);
    const Invariant kept = simulation.invariants().at(scheme(name).keeps);
    EXPECT_LT(std::abs(kept.drift() / kept.initial), 1e-13) << name;
    EXPECT_LT(errors(simulation.snapshot(), named("sp_loop")).at("u").linf, 1e-4) << name;
  }
}

TEST(Time, AnIterationThatDivergesIsReportedWithWhatToChange) {
  Simulation simulation = method_of_lines(problem_of(named("sp_loop"), -10, 10, 21),
                                          {.integrator = Integrator::conservative, .step = 10});
  EXPECT_THAT([&] { simulation.advance_to(10); },
              ThrowsMessage<Breakdown>(HasSubstr("halve the step")));
  EXPECT_EQ(simulation.time(), 0);
}

TEST(Time, AnUnstableRunStopsAndNamesTheTime) {
  for (const std::string& name : schemes_that(&Scheme::has_step_limit)) {
    Simulation simulation =
        method_of_lines(example_for(scheme(name), 200).first,
                        {.scheme = name, .integrator = Integrator::rk4, .step = 1});
    EXPECT_THAT([&] { simulation.advance_to(1000); },
                ThrowsMessage<Breakdown>(HasSubstr("at t = ")));
    EXPECT_LT(simulation.time(), 100);
  }
}

TEST(Time, TheAdaptiveIntegratorRespectsCflLimitsAtALooseTolerance) {
  for (const std::string& name : schemes_that(&Scheme::has_step_limit)) {
    const auto [problem, exact] = example_for(scheme(name), 201);
    Simulation simulation =
        method_of_lines(problem, {.scheme = name, .degree = 4, .tolerance = 1e-3});
    simulation.advance_to(2);
    EXPECT_LT(errors(simulation.snapshot(), exact).at("u").linf, 1e-7) << name;
    EXPECT_EQ(simulation.statistics().rejected_steps, 0) << name;
  }
}

TEST(Time, OneRejectionMendsAStepThatIsFourTimesTooLong) {
  const auto after_a_step = [](double step) {
    Simulation simulation = method_of_lines(problem_of(named("sp_loop"), -6, 4, 20),
                                            {.degree = 8, .step = step, .tolerance = 1e-14});
    simulation.step_towards(10);
    return simulation;
  };
  const double fitting = after_a_step(0.2).time();
  EXPECT_EQ(after_a_step(fitting).statistics().rejected_steps, 0);
  EXPECT_EQ(after_a_step(4 * fitting).statistics().rejected_steps, 1);
}

TEST(Time, TheAdaptiveErrorFollowsTheTolerance) {
  for (const double tolerance : {1e-6, 1e-9, 1e-12}) {
    const Snapshot end = solved(problem_of(named("sp_loop"), -10, 10, 51),
                                {.degree = 12, .tolerance = tolerance}, 10);
    EXPECT_LT(errors(end, named("sp_loop")).at("u").linf, 10 * tolerance);
  }
}

}  // namespace
}  // namespace shortpulse::test
