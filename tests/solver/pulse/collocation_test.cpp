#include "pulse/core/fold_watch.hpp"
#include "support.hpp"

namespace shortpulse::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Method collocation(double tolerance) { return {.scheme = "collocation", .tolerance = tolerance}; }

Method on_fixed_mesh(int degree, double step) {
  return {.scheme = "collocation",
          .degree = degree,
          .integrator = Integrator::conservative,
          .step = step,
          .fixed_mesh = true};
}

Problem hat_problem(const char* name, double amplitude, double left = -15) {
  const Equation& family = equation(name);
  const auto shape = [&](double x) {
    const double bell = amplitude * std::exp(-x * x);
    return Components{(1 - 2 * x * x) * bell, 0.6 * x * bell, 0.3 * bell, 0.2 * x * bell};
  };
  const Pulse pulse(family, shape, -7, 7);
  return pulse.problem(scheme("collocation").route_for(family), pulse.pieces(left, 7));
}

TEST(Collocation, HasItsDeclaredOrdersOnAFixedMesh) {
  for (const char* name : {"sp_loop", "mfocus", "fig13"}) {
    for (const int degree : {1, 2, 3, 4}) {
      const auto on = [&](std::size_t cells) {
        return errors(solved(problem_of(named(name), -6, 4, cells), on_fixed_mesh(degree, 0.25), 1),
                      named(name));
      };
      const Errors coarse = on(40);
      const Errors fine = on(80);
      const auto order_of = [&](const char* quantity) {
        return std::log2(coarse.at(quantity).l2 / fine.at(quantity).l2);
      };
      EXPECT_NEAR(order_of("u"), scheme("collocation").field_order.at(degree), 0.35)
          << name << " P" << degree;
      EXPECT_NEAR(order_of("rho"), scheme("collocation").rho_order.at(degree), 0.35)
          << name << " P" << degree;
    }
  }
}

// Order 16 reaches round-off within a halving or two, so it shows only roughly.
TEST(Collocation, ItsStepIsOfAboutOrderSixteen) {
  const auto error = [](double step) {
    return errors(solved(problem_of(named("fig06a"), -4, 0, 8), on_fixed_mesh(12, step), 12),
                  named("fig06a"))
        .at("u")
        .linf;
  };
  EXPECT_GT(std::log(error(3) / error(2)) / std::log(1.5), 12);
}

TEST(Collocation, KeepsH1ToRoundOffAndH0AndH2ToItsAccuracy) {
  Simulation coarse(problem_of(named("fig06b"), -20, 1, 21), on_fixed_mesh(3, 0.02));
  coarse.advance_to(40);
  EXPECT_LT(std::abs(coarse.invariants().at("H1").drift()),
            1e-13 * coarse.invariants().at("H1").initial);
  for (const auto& [name, kept] :
       {std::pair{"sp", "H0"}, {"coupled-modified-sp", "H0"}, {"novel-coupled-sp", "H2"}}) {
    Simulation simulation(hat_problem(name, 0.6), collocation(1e-11));
    simulation.advance_to(10);
    const Invariant invariant = simulation.invariants().at(kept);
    EXPECT_GT(std::abs(invariant.outflow), 1e-3) << name;
    EXPECT_LT(std::abs(invariant.drift()), 1e-7) << name;
  }
}

TEST(Collocation, AgreesWithIntegrationOnFoldingPulsesOfEveryEquation) {
  for (const Equation& family : equations()) {
    const bool defocusing = family.pairing[0][0] < 0;
    Problem problem = hat_problem(family.name.c_str(), defocusing ? 0.25 : 1.1, -8);
    Simulation ours(problem, collocation(1e-10));
    ours.advance_to(1.5);
    problem.mesh = Mesh::uniform(problem.mesh.left(), problem.mesh.right(), 600);
    const Method lines{.degree = 10, .tolerance = 1e-12};
    EXPECT_LT(distance(solved(problem, lines, 1.5), ours.snapshot()), 2e-7) << family.name;
    if (family.c == 2) continue;  // there rho only touches 0, if that
    const std::optional<double> fold = first_fold(problem, lines, 1.5);
    ASSERT_EQ(ours.fold_time().has_value(), fold.has_value()) << family.name;
    EXPECT_NEAR(ours.fold_time().value_or(0), fold.value_or(0), 1e-7) << family.name;
  }
}

// The breather m = sin(pi / 8) just touches rho = 0, so one a little taller folds only briefly.
TEST(Folds, ABriefOneIsNotSteppedOverAndANearOneIsNotInvented) {
  using namespace std::complex_literals;
  const auto breather = [](double excess, double s0) {
    const double m = std::sin(std::acos(-1) / 8) + excess;
    const double n = std::sqrt(1 - m * m);
    return sg_soliton(equation("sp"),
                      {.p = {{m, n}, {m, -n}}, .c = {1i * m / n, -1i * m / n}, .s0 = s0});
  };
  for (const char* name : {"collocation", "integration"}) {
    for (const double s0 : {0.4, 0.53}) {
      const auto fold = [&](double excess) {
        return first_fold(problem_of(breather(excess, s0), -10, 6, 60),
                          {.scheme = name, .degree = 11, .tolerance = 1e-12}, 2)
            .value_or(-1);
      };
      // It is steepest at s0 + pi / 4n, and the formula for z gives how long before that it folds.
      const double m = std::sin(std::acos(-1) / 8);
      const double n = std::sqrt(1 - m * m);
      EXPECT_NEAR(fold(1e-7),
                  s0 + std::acos(-1) / (4 * n) - std::sqrt(1e-7 / (2 * m * m * m)) / (n * n), 1e-6)
          << name;
      EXPECT_EQ(fold(-1e-7), -1) << name;
    }
  }
}

TEST(Folds, TheWatchEndsOnceAShallowOneHasShownItsDepth) {
  const auto clearance = [](double time) { return (time - 1) * (time - 1) - 1e-4; };
  const auto at = [&](double time) { return detail::Clearance{time, clearance(time)}; };
  detail::FoldWatch watch = detail::fold_watch(1);
  watch.take(at(0.9), at(0.98), at(1.05), clearance);
  EXPECT_FALSE(watch.is_settled);
  watch.take(at(0.98), at(1.05), at(1.1), clearance);
  EXPECT_TRUE(watch.is_settled);
  EXPECT_NEAR(watch.record().time.value(), 0.99, 1e-12);
  EXPECT_NEAR(watch.record().nearest_dip.least, -1e-4, 1e-12);
}

TEST(Collocation, TheErrorFollowsTheToleranceOnEveryVectorTarget) {
  for (const std::string& target : vector_targets()) {
    for (const double tolerance : {1e-5, 1e-8, 1e-11}) {
      const Method method{.scheme = "collocation", .tolerance = tolerance, .vector_target = target};
      const Errors found =
          errors(solved(problem_of(named("fig03"), -45, 45, 90), method, 12), named("fig03"));
      EXPECT_THAT(found.at("u").linf / tolerance, testing::AllOf(testing::Gt(0.01), testing::Lt(5)))
          << target << " " << tolerance;
    }
  }
}

TEST(Collocation, ADeferredSnapshotOutlivesItsRunAndHasTheSameBits) {
  std::function<Snapshot()> later;
  double expected = 0;
  {
    Simulation run(problem_of(named("fig03"), -45, 45, 90), {.scheme = "collocation"});
    while (run.time() < 3) run.step_towards(12);
    later = run.deferred_snapshot(3);
    expected = run.snapshot(3).at(0.5).q[0];
    run.advance_to(5);
  }
  EXPECT_EQ(later().at(0.5).q[0], expected);
  EXPECT_NEAR(expected, named("fig03").at(0.5, 3).q[0], 1e-8);
}

TEST(Collocation, GoesOnBitForBitFromASavedStateHoweverItIsWatched) {
  const Problem problem = hat_problem("complex-sp", 1.5);
  Simulation unbroken(problem, collocation(1e-8));
  unbroken.advance_to(4);
  Simulation first(problem, collocation(1e-8));
  for (int i = 0; i < 4; ++i) first.step_towards(4);
  (void)first.snapshot(0.99 * first.time());
  Simulation second(problem, collocation(1e-8));
  second.restore(first.save());
  second.advance_to(4);
  EXPECT_EQ(second.save().numbers, unbroken.save().numbers);
  EXPECT_EQ(second.statistics().sweeps, unbroken.statistics().sweeps);
  EXPECT_THROW(Simulation(hat_problem("sp", 1), collocation(1e-8)).restore(first.save()),
               InvalidArgument);
}

TEST(Collocation, ASideStepIsAsAccurateAsTheRun) {
  Simulation simulation(problem_of(named("sp_loop"), -10, 10, 20), collocation(1e-10));
  while (simulation.time() < 3) {
    const double before = simulation.time();
    simulation.step_towards(100);
    EXPECT_LT(errors(simulation.snapshot((before + simulation.time()) / 2), named("sp_loop"))
                  .at("u")
                  .linf,
              1e-9);
  }
}

TEST(Collocation, AnEmptyDomainTenTimesAsLongCostsNextToNothing) {
  const Pulse packet(
      equation("sp"),
      [](double x) { return Components{0.2 * std::exp(-x * x / 9) * std::sin(3 * x)}; }, -20, 20);
  const auto sweeps = [&](double left, double right) {
    Simulation simulation(packet.problem(Route::coupled_dispersionless, packet.pieces(left, right)),
                          collocation(1e-7));
    simulation.advance_to(200);
    return static_cast<double>(simulation.statistics().sweeps);
  };
  EXPECT_LT(sweeps(-100, 1080), 1.5 * sweeps(-100, 18));
}

TEST(Collocation, SeesAPulseHoweverNarrow) {
  const auto narrow = [](double x) {
    return Components{1e-5 * std::exp(-std::pow((x - 203.3) / 1e-5, 2))};
  };
  const Pulse pulse(equation("sp"), narrow, -1000, 1000, {203.3});
  const Snapshot start =
      solved(pulse.problem(Route::coupled_dispersionless, pulse.pieces(-1000, 1000)),
             collocation(1e-10), 0);
  EXPECT_NEAR(start.branches(203.3).at(0).q[0], 1e-5, 1e-9);
}

// With v = -u the coupled system is the sinh-Gordon equation, and steep data leave it no bound.
TEST(Collocation, SeesAPulseInAnyOfThreeAngles) {
  const Matrix identity{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  const Equation three{"three", {"u", "v", "w"},      false,   identity,
                       1,       {Route::sine_gordon}, identity};
  const Solution& kink = named("sg_kink");
  for (std::size_t angle = 0; angle < 3; ++angle) {
    const auto data = [&](double y) {
      Point point{.x = y};
      point.q[angle] = kink.at(y, 0).q[0];
      point.z[angle] = kink.at(y, 0).z[0];
      return point;
    };
    const Snapshot now = solved({three, Mesh::uniform(-40, 40, 64), data},
                                {.scheme = "collocation", .tolerance = 1e-10}, 3);
    for (const double y : {-5.0, -3.0, 0.0})
      EXPECT_NEAR(now.at(y).q[angle], kink.at(y, 3).q[0], 1e-8) << angle;
  }
}

TEST(Collocation, ABlowUpIsABreakdownOnFewCells) {
  const auto shape = [](double x) {
    return Components{3 * std::exp(-x * x), -3 * std::exp(-x * x)};
  };
  const Pulse pulse(equation("coupled-sp"), shape, -7, 7);
  Simulation simulation(pulse.problem(Route::coupled_dispersionless, pulse.pieces(-7, 7)),
                        collocation(1e-7));
  EXPECT_THAT([&] { simulation.advance_to(10); }, ThrowsMessage<Breakdown>(HasSubstr("blows up")));
  EXPECT_LT(simulation.snapshot().mesh().cells(), 5000);
}

TEST(Collocation, RefusesAnExplicitIntegrator) {
  for (const Integrator integrator : {Integrator::rk4, Integrator::fehlberg}) {
    EXPECT_THROW(Simulation(problem_of(named("fig03"), -30, 40, 4),
                            {.scheme = "collocation", .integrator = integrator}),
                 InvalidArgument);
  }
}

}  // namespace
}  // namespace shortpulse::test
