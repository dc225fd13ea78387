// The library as a user extends and misuses it.
#include "support.hpp"

namespace shortpulse::test {
namespace {

// With M = [2 1; 1 2], q = (u, u) / sqrt(6) has <q, q> = u^2, so the loop soliton solves this
// family.
TEST(Library, SolvesAFamilyAndDataOfTheUsersOwn) {
  const Equation own{.name = "own", .fields = {"a", "b"}, .pairing = {{2, 1}, {1, 2}}};
  const Solution exact{own, [](double y, double s) {
                         Point point = named("sp_loop").at(y, s);
                         for (Components* q : {&point.q, &point.q_s})
                           (*q)[0] = (*q)[1] = (*q)[0] / std::sqrt(6);
                         return point;
                       }};
  for (const char* name : {"h0", "integration"}) {
    const Errors measured =
        errors(solved(problem_of(exact, -6, 4, 41), {.scheme = name, .degree = 8}, 2), exact);
    EXPECT_LT(measured.at("a").linf + measured.at("b").linf + measured.at("x").linf, 1e-8) << name;
  }
}

// After a short step the control proposes 0.9 of the longest one that would meet the tolerance.
TEST(Time, NoStepIsAcceptedThatIsMuchLongerThanTheToleranceAllows) {
  for (const char* name : {"integration", "collocation"}) {
    const auto start = [&](double step) {
      return Simulation(problem_of(named("sp_loop"), -6, 4, 20),
                        {.scheme = name, .degree = 8, .step = step, .tolerance = 1e-11});
    };
    double longest = 0;
    for (double step = 0.02; step < 2; step *= 1.04) {
      Simulation simulation = start(step);
      simulation.step_towards(10);
      longest = std::max(longest, simulation.time());
    }
    Simulation simulation = start(0.6 * longest);
    simulation.step_towards(10);
    const double first = simulation.time();
    simulation.step_towards(10);
    EXPECT_THAT(longest / (simulation.time() - first),
                testing::AllOf(testing::Gt(0.95), testing::Lt(1.3)))
        << name;
  }
}

TEST(Library, RefusesMalformedMethods) {
  const Problem problem = problem_of(named("fig08"), -5, 5, 4);
  for (const Method& method : std::vector<Method>{{.scheme = "nonesuch"},
                                                  {.scheme = "sg"},
                                                  {.scheme = "e0"},
                                                  {.degree = -1},
                                                  {.degree = 13},
                                                  {.step = -1},
                                                  {.step = NAN},
                                                  {.tolerance = 0},
                                                  {.flux = {.mu = -1}},
                                                  {.quadrature = 1},
                                                  {.time_derivative = TimeDerivative::four_level},
                                                  {.vector_target = "mmx"}}) {
    EXPECT_THROW(Simulation(problem, method), InvalidArgument);
  }
}

TEST(Library, RefusesMalformedProblems) {
  const Mesh mesh = Mesh::uniform(0, 1, 4);
  const auto zero = [](double) { return Point{}; };
  for (const Problem& problem :
       std::vector<Problem>{{equation("sp"), mesh},
                            {equation("sp"), mesh, [](double) { return Point{.q = {NAN}}; }},
                            {{.c = 3}, mesh, zero},
                            {{.fields = {"u", "v"}}, mesh, zero},
                            {{.fields = {"u", "v"}, .pairing = {{1, 2}, {3, 4}}}, mesh, zero},
                            periodic_problem(named("sp_loop"), mesh)}) {
    EXPECT_THROW(Simulation{problem}, InvalidArgument);
  }
  EXPECT_THROW(equation("kdv"), InvalidArgument);
  EXPECT_THROW(Simulation({equation("sp"), mesh, zero}).restore({}), InvalidArgument);
  EXPECT_THROW(Pulse(equation("sp"), {0, 1, 2}, {{0, 1, 0}}), InvalidArgument);
}

TEST(Library, FillsInTheDefaultsThatTheManualStates) {
  const Problem problem = problem_of(named("sp_loop"), -6, 4, 5);
  const auto filled = [&](const Method& method) { return Simulation(problem, method).method(); };
  EXPECT_EQ(filled({}).scheme, "integration");
  EXPECT_EQ(filled({.scheme = "sg", .degree = 3}).quadrature, 5);
  EXPECT_EQ(filled({.scheme = "sg-h2", .degree = 3}).quadrature, 16);
  EXPECT_EQ(
      filled({.scheme = "sg", .degree = 4, .integrator = Integrator::conservative}).quadrature, 18);
  EXPECT_NEAR(filled({.integrator = Integrator::rk4}).step, 0.2, 1e-12);
  EXPECT_NEAR(
      filled({.scheme = "collocation", .integrator = Integrator::conservative, .fixed_mesh = true})
          .step,
      0.2, 1e-12);
  EXPECT_EQ(filled({.scheme = "collocation"}).degree, 12);
}

}  // namespace
}  // namespace shortpulse::test
