// Tableaux and integrators that a user adds.
#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>
#include <shortpulse/integrator.hpp>

#include "support.hpp"

namespace shortpulse::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

// The soliton is entering, so the time of each stage matters.
Simulation entering(const Method& method) {
  return method_of_lines(problem_of(named("sp_loop"), -3, -1, 5), method);
}

double distance_from(Integrator ours, Method other) {
  other.step = 0.1;
  const Snapshot expected = end_of(entering({.integrator = ours, .step = other.step}), 1);
  return errors(end_of(entering(other), 1), as_solution(expected)).at("u").l2;
}

TEST(OwnIntegrator, ATableauIsTheMethodThatItSpells) {
  const Tableau shu_osher{{{}, {1}, {0.25, 0.25}}, {1.0 / 6, 1.0 / 6, 2.0 / 3}, 3};
  EXPECT_LT(distance_from(Integrator::ssp_rk3, {.tableau = shu_osher}), 1e-14);
  EXPECT_GT(distance_from(Integrator::rk4, {.tableau = shu_osher}), 1e-6);
}

// Twenty steps of Euler's method, as one step of twenty stages.
TEST(OwnIntegrator, ATableauMayHaveManyStages) {
  Tableau many{.b = std::vector(20, 0.05), .order = 1};
  for (std::size_t i = 0; i < many.b.size(); ++i) many.a.emplace_back(i, 0.05);
  const Snapshot euler = end_of(entering({.step = 0.005, .tableau = Tableau{{{}}, {1}, 1}}), 1);
  const Snapshot staged = end_of(entering({.step = 0.1, .tableau = many}), 1);
  EXPECT_LT(errors(staged, as_solution(euler)).at("u").l2, 1e-13);
}

TEST(OwnIntegrator, ATableauOfTheWrongShapeIsRefused) {
  for (const auto& [tableau, said] : std::vector<std::pair<Tableau, std::string>>{
           {{{{}}, {0.5, 0.5}, 2}, "as many rows"},
           {{{{}, {1, 0, 0}}, {0.5, 0.5}, 2}, "row 2 of a needs 1"},
           {{{{0, 0}, {0.5, 0.5}}, {0.5, 0.5}, 2}, "must be explicit"},
           {{{{}, {1}}, {0.5, 0.5}, 2, {0}}, "c needs 2"},
           {{{{}, {NAN}}, {0.5, 0.5}, 2}, "finite"},
           {{{{}, {1}}, {0.5, 0.5}}, "needs its order"}}) {
    EXPECT_THAT([one = tableau] { entering({.tableau = one}); },
                ThrowsMessage<InvalidArgument>(HasSubstr(said)));
  }
}

TEST(OwnIntegrator, OdeintCanTakeTheSteps) {
  add_integrator(
      {.name = "odeint-rk4", .order = 4}, [](const Ode& ode, Vector& u, double s, double ds) {
        boost::numeric::odeint::runge_kutta4<std::vector<double>>().do_step(ode, u, s, ds);
      });
  EXPECT_LT(distance_from(Integrator::rk4, {.integrator = integrator("odeint-rk4")}), 1e-14);
  Simulation counted = entering({.integrator = integrator("odeint-rk4"), .step = 0.1});
  counted.advance_to(1);
  EXPECT_EQ(counted.statistics().rhs_evaluations, 40);
}

Step euler_going(double share) {
  return [share](const Ode& ode, Vector& u, double s, double ds) {
    u = u + share * ds * ode.rate(s, u);
    return share * ds;
  };
}

TEST(OwnIntegrator, AStepOfAnotherLengthStillLandsOnTheEnd) {
  add_integrator({.name = "overshooting", .order = 1}, euler_going(1.24));
  Simulation run = entering({.integrator = integrator("overshooting"), .step = 1e-3});
  run.advance_to(1);
  EXPECT_EQ(run.time(), 1);
  const Snapshot converged = end_of(entering({}), 1);
  EXPECT_LT(errors(run.snapshot(), as_solution(converged)).at("u").l2, 2e-3);
  add_integrator({.name = "runaway", .order = 1}, euler_going(1.26));
  EXPECT_THAT([] { end_of(entering({.integrator = integrator("runaway"), .step = 0.1}), 1); },
              ThrowsMessage<Breakdown>(HasSubstr("runaway was to take a step of 0.1")));
}

TEST(OwnIntegrator, UnsoundPromisesAreRefused) {
  for (const auto& [promised, said] :
       std::vector<std::pair<IntegratorPromises, std::string>>{{{"rk4", 4}, "already"},
                                                               {{"My method", 4}, "small letters"},
                                                               {{"a"}, "needs an order"},
                                                               {{"a", 1, "H7"}, "cannot keep"}}) {
    EXPECT_THAT([one = promised] { add_integrator(one, euler_going(1)); },
                ThrowsMessage<InvalidArgument>(HasSubstr(said)));
  }
}

}  // namespace
}  // namespace shortpulse::test
