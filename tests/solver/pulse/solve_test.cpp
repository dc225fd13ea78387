// The checked solve: its answers, and each way in which its runs can disagree or fail.
#include <set>

#include "support.hpp"

namespace shortpulse::test {
namespace {

using testing::AllOf;
using testing::Gt;
using testing::HasSubstr;
using testing::Lt;

int restarts_of(CheckedSolve& checked, SolveResult& result) {
  int restarts = 0;
  result = checked.finish({.restart = [&] { ++restarts; }});
  return restarts;
}

TEST(Solve, ChoosesTheDomainAndMeetsTheAccuracyAtEachTime) {
  const SolveResult exact = solve(named("fig03"), {.times = {0, 6, 6, 12}, .accuracy = 1e-8});
  ASSERT_EQ(exact.snapshots.size(), 4);
  EXPECT_TRUE(exact.is_accurate());
  for (const Snapshot& now : exact.snapshots)
    EXPECT_LT(errors(now, named("fig03")).at("u").linf, exact.error_estimate) << now.time;
  EXPECT_LT(named("fig03").equation.largest_modulus(exact.snapshots[3].at(0, -1).q), 1e-8);

  const SolveResult folding = solve(hat(2), {.times = {3}});
  EXPECT_NEAR(folding.fold_time.value(), 0.2196694, 1e-7);
  EXPECT_LT(folding.fold_time_error.value(), 1e-6);
  EXPECT_LT(folding.domain.left, -100);
}

// The pulse grows finer in y as it goes, so a mesh that suits it at the start is too coarse.
TEST(Solve, RefinesThePapersSchemesForEveryTimeAndNotJustTheFirst) {
  SolveRequest request{.times = {0, 2, 12}, .accuracy = 1e-10, .domain = {-12, 7}};
  const SolveResult truth = solve(hat(1), request);
  request.accuracy = 1e-5;
  for (const char* name : {"h1", "integration", "sg-integration"}) {
    request.method.scheme = name;
    const SolveResult found = solve(hat(1), request);
    EXPECT_TRUE(found.is_accurate()) << name << found.shortfall;
    for (std::size_t i = 0; i < request.times.size(); ++i) {
      const Snapshot& now = found.snapshots[i];
      std::vector<double> x;
      std::vector<double> u;
      for (int j = 0; j <= 500; ++j) {
        const Point point = now.at(std::lerp(now.mesh().left(), now.mesh().right(), j / 500.0));
        x.push_back(point.x);
        u.push_back(point.q[0]);
      }
      EXPECT_LT(compare(truth.snapshots[i], x, {u}).distance, found.error_estimate) << name;
    }
  }
}

TEST(Solve, ARequestThatNamesNoSchemeKnowsWhichItWillGet) {
  const auto scheme_of = [](const char* name, const SolveRequest& request) {
    return CheckedSolve(hat(0.1, {-7, 7}, name), request).simulation().method().scheme;
  };
  const SolveRequest on_cells{.times = {1}, .accuracy = {}, .cells = 40};
  EXPECT_EQ(scheme_of("sp", {.times = {1}}), "collocation");
  EXPECT_EQ(scheme_of("sp", on_cells), "integration");
  EXPECT_EQ(scheme_of("novel-coupled-sp", on_cells), "sg-integration");
}

TEST(Solve, RefusesWhatItCannotDo) {
  for (const SolveRequest& request : std::vector<SolveRequest>{{.times = {}},
                                                               {.times = {2, 1}},
                                                               {.times = {NAN}},
                                                               {.times = {1}, .accuracy = 0},
                                                               {.times = {1}, .domain = {3, 2}},
                                                               {.times = {1}, .cells = 40}}) {
    EXPECT_THROW(solve(hat(1), request), InvalidArgument);
  }
  EXPECT_THROW(solve(named("dark_smooth"), {.times = {1}}), InvalidArgument);
}

TEST(Solve, GoesOnBitForBitAfterItIsCancelledOnAnyNumberOfThreads) {
  const SolveRequest request{.times = {1, 20, 40}, .domain = {-100, 7}, .flaws = {{1e-8}}};
  set_threads(1);
  CheckedSolve unbroken(hat(1), request);
  const SolveResult whole = unbroken.finish();

  set_threads(3);
  CheckedSolve first(hat(1), request);
  const auto cancel = [](const SolveProgress& at) {
    if (at.fraction > 0.3) throw std::runtime_error("cancelled");
  };
  EXPECT_THROW(first.finish({.progress = cancel, .seconds = 0}), std::runtime_error);
  CheckedSolve second(hat(1), request, first.save());
  const SolveResult resumed = second.finish();
  EXPECT_EQ(resumed.snapshots.size(), 3);
  EXPECT_EQ(resumed.error_estimate, whole.error_estimate);
  EXPECT_EQ(second.simulation().save().numbers, unbroken.simulation().save().numbers);
}

TEST(Solve, StartsAgainIfTheRunsDisagree) {
  SolveResult result;
  CheckedSolve checked(named("fig03"), {.times = {1, 12}, .accuracy = 1e-8},
                       {.degree = 2, .tolerance = 1e-5});
  EXPECT_GT(restarts_of(checked, result), 0);
  EXPECT_EQ(result.snapshots.size(), 2);
  EXPECT_THAT(result.error_estimate, AllOf(Gt(result.errors.at("u").linf), Lt(1e-8)));
}

TEST(Solve, SaysSoIfOnlyThePerturbedRunBreaksDown) {
  const auto pair = [](double height) {
    const auto shape = [=](double x) {
      return Components{height * std::exp(-x * x), -height * std::exp(-x * x)};
    };
    return Pulse(equation("coupled-sp"), shape, -7, 7);
  };
  const SolveRequest request{.times = {3},
                             .domain = {-7, 7},
                             .method = {.scheme = "collocation"},
                             .flaws = {{1e-8, "noise"}}};
  EXPECT_TRUE(solve(pair(0.1), request).is_accurate());
  // No smaller pulse is known to blow up, so that run is given the state of a larger one.
  CheckedSolve sound(pair(0.1), request);
  (void)sound.simulation();
  SolveState state = sound.save();
  state.runs.at(2) = Simulation(problem_for(pair(3), request, 0), request.method).save();
  const SolveResult result = CheckedSolve(pair(0.1), request, state).finish();
  EXPECT_THAT(result.shortfall, HasSubstr("broke down"));
  EXPECT_GT(result.error_estimate, 1);
}

TEST(Solve, SaysSoIfTighteningStopsHelping) {
  const SolveResult result = solve(named("sp_loop"), {.times = {1}, .accuracy = 1e-17});
  EXPECT_THAT(result.shortfall, AllOf(HasSubstr("1e-17 was not met"), HasSubstr("round-off")));
  EXPECT_THAT(result.error_estimate, AllOf(Gt(1e-17), Lt(1e-11)));
}

TEST(Solve, KeepsTheLargestDistanceOfAnyTime) {
  const SolveRequest request{.times = {1, 2}, .domain = {-10, 7}};
  CheckedSolve fresh(hat(0.1), request);
  SolveState state = fresh.prepare();
  state.numerical_distance = 9e-7;
  EXPECT_LT(fresh.finish().error_estimate, 5e-7);
  EXPECT_NEAR(CheckedSolve(hat(0.1), request, state).finish().error_estimate, 9e-7, 1e-12);
}

TEST(Solve, ReportsTheDistanceOfItsRunsWhereThatIsOverTheLeastEstimate) {
  const SolveRequest request{
      .times = {3}, .accuracy = 1e-3, .domain = {-10, 7}, .method = {"collocation"}};
  CheckedSolve sound(hat(0.1), request, {.tolerance = 1e-10});
  (void)sound.simulation();
  SolveState state = sound.save();
  state.runs.at(1) = Simulation(problem_for(hat(0.10001), request, 0), request.method).save();
  EXPECT_THAT(CheckedSolve(hat(0.1), request, state).finish().error_estimate,
              AllOf(Gt(5e-6), Lt(5e-5)));
}

TEST(Solve, CoversAnErrorThatBothRunsShare) {
  // Close times cut the steps of both runs alike.
  const SolveRequest request{.times = {0.15, 0.3},
                             .accuracy = 1e-8,
                             .domain = {-20, 7},
                             .method = {.scheme = "collocation"}};
  const SolveResult found = solve(hat(0.1), request);
  Simulation tight(problem_for(hat(0.1), request, 0),
                   {.scheme = "collocation", .tolerance = 1e-13});
  for (const Snapshot& now : found.snapshots) {
    tight.advance_to(now.time);
    EXPECT_LT(distance(now, tight.snapshot(), {}), found.error_estimate) << now.time;
  }
}

TEST(Solve, HasALeastEstimateWhereItsRunsAgree) {
  // Nothing happens on this domain, so the two runs are the same.
  for (const char* name : {"collocation", "integration"}) {
    CheckedSolve checked(hat(1),
                         {.times = {1}, .domain = {8, 9}, .method = {name}, .flaws = {{0}}});
    const double estimate = checked.finish().error_estimate;
    EXPECT_NEAR(estimate / checked.simulation().method().tolerance, 25, 0.01) << name;
  }
}

TEST(Solve, GivesABareProblemTheEstimatesOfItsPulse) {
  const Pulse pulse = hat(2, {-7, 7}, "modified-sp");
  const SolveRequest request{
      .times = {1}, .domain = {-10, 7}, .method = {"collocation"}, .flaws = {{0}}};
  const SolveResult whole = solve(pulse, request);
  const auto problem = [&](std::size_t cells) { return problem_for(pulse, request, cells); };
  const SolveResult bare = CheckedSolve(problem, request).finish();
  EXPECT_NEAR(bare.error_estimate / whole.error_estimate, 1, 0.01);
  EXPECT_NEAR(bare.fold_time_error.value() / whole.fold_time_error.value(), 1, 0.01);
}

TEST(Solve, ThrowsIfTheRunThatIsKeptBreaksDown) {
  const auto shape = [](double x) {
    return Components{3 * std::exp(-x * x), -3 * std::exp(-x * x)};
  };
  CheckedSolve checked(Pulse(equation("coupled-sp"), shape, -7, 7),
                       {.times = {10}, .domain = {-7, 7}});
  EXPECT_THROW(checked.finish(), Breakdown);
  EXPECT_THAT(checked.simulation().time(), AllOf(Gt(0), Lt(10)));
}

// The boundary data fail at any time for which the run that is kept does not ask.
TEST(Solve, GivesNoEstimateIfOnlyTheLooserRunBreaksDown) {
  set_threads(1);
  const SolveRequest request{.times = {3}, .accuracy = 1e-14};  // too tight for a second attempt
  std::set<double> asked;
  bool failing = false;
  Problem problem = problem_of(named("sp_loop"), -8, 8, 16);
  problem.right = [&, exact = problem.right](double time) {
    if (failing && !asked.contains(time)) throw Breakdown(time, "planted");
    asked.insert(time);
    return exact(time);
  };
  const auto posed = [&](std::size_t /*cells*/) { return problem; };
  CheckedSolve(posed, request).simulation().advance_to(3);
  asked.insert(3);
  failing = true;
  const SolveResult result = CheckedSolve(posed, request).finish();
  EXPECT_GT(result.error_estimate, 1e30);
  EXPECT_THAT(result.shortfall, HasSubstr("a run that checks this one broke down"));
}

// Scaling a weak pulse scales all its future, so a flaw neither grows nor shrinks.
TEST(Solve, AddsUpTheFlawsOfTheData) {
  for (const double size : {1e-10, 1e-5}) {
    const SolveResult result =
        solve(hat(1e-3),
              {.times = {0, 1}, .accuracy = 1e-8, .flaws = {{size, "one"}, {2 * size, "another"}}});
    EXPECT_THAT(result.error_estimate, AllOf(Gt(3 * size), Lt(4 * size + 1e-8)));
    EXPECT_EQ(result.shortfall.ends_with("because another"), size > 1e-8) << result.shortfall;
  }
}

TEST(Solve, MeasuresHowFarTheEquationAmplifiesAFlaw) {
  SolveRequest request{.times = {20}, .accuracy = 1e-9, .domain = {-60, 7}};
  const double moved =
      distance(solve(hat(1 - 1e-6), request).snapshots[0], solve(hat(1), request).snapshots[0]);
  request.flaws = {{1e-6, "noise"}};
  const SolveResult result = solve(hat(1), request);
  EXPECT_GT(moved, 1e-5);
  EXPECT_NEAR(result.error_estimate / moved, 1, 0.3);
  EXPECT_THAT(result.shortfall, HasSubstr("noise (the equation amplifies this"));
}

TEST(Solve, FindsTheFlawsOfAPulseThatIsCutOffOrCoarse) {
  EXPECT_THAT(solve(hat(0.1, {-7, 3}), {.times = {1}}).shortfall,
              HasSubstr("cut off at its right end"));
  std::vector<double> x = Mesh::uniform(-7, 7, 28).edges();
  std::vector<double> u(x.size());
  std::ranges::transform(x, u.begin(), [pulse = hat(0.1)](double at) { return pulse(at)[0]; });
  EXPECT_THAT(solve(Pulse(equation("sp"), x, {u}), {.times = {1}}).shortfall,
              HasSubstr("the data give the pulse only to"));
}

TEST(Solve, MeasuresThatForThePapersSchemesToo) {
  SolveRequest request{.times = {8}, .accuracy = 1e-9, .domain = {-12, 7}};
  const double moved =
      distance(solve(hat(1 - 1e-5), request).snapshots[0], solve(hat(1), request).snapshots[0]);
  request.flaws = {{1e-5, "noise"}};
  request.method.scheme = "integration";
  EXPECT_GT(moved, 5e-5);
  EXPECT_NEAR(solve(hat(1), request).error_estimate / moved, 1, 0.3);
}

TEST(Solve, WarnsSoonerOfAFlawThatChangesThePulse) {
  const SolveRequest request{
      .times = {0},
      .accuracy = 1e-3,
      .flaws = {
          {1.1e-5, "one", true}, {9e-4, "another"}, {9e-6, "slight", true}, {1.1e-3, "large"}}};
  EXPECT_THAT(solve(hat(0.1), request).warnings, testing::ElementsAre("one", "large"));
}

TEST(Solve, CannotTellOfAFoldWithinItsErrorOfTheEnd) {
  for (const char* name : {"collocation", "integration"}) {
    const auto warnings = [&](double end) {
      return solve(hat(2), {.times = {end}, .domain = {-10, 7}, .method = {name}}).warnings;
    };
    EXPECT_THAT(warnings(0.21966940), testing::ElementsAre(HasSubstr("near t = 0.2197"))) << name;
    EXPECT_THAT(warnings(0.219), testing::IsEmpty()) << name;
    EXPECT_THAT(warnings(0.220), testing::IsEmpty()) << name;
  }
}

TEST(Solve, FindsABriefFoldWhateverTheOutputTimes) {
  for (const std::size_t intervals : {1, 7, 500}) {
    SolveRequest request{
        .times = Mesh::uniform(0, 5, intervals).edges(), .accuracy = 1e-11, .domain = {-15, 7}};
    const SolveResult sure = solve(hat(0.8642453), request);
    EXPECT_NEAR(sure.fold_time.value(), 1.9910718, sure.fold_time_error.value() + 5e-8)
        << intervals;
    EXPECT_LT(sure.fold_time_error.value(), 1e-4);
    EXPECT_EQ(sure.near_fold_time, std::nullopt);

    request.accuracy = 1e-6;
    const SolveResult unsure = solve(hat(0.86424535), request);
    EXPECT_NEAR(unsure.near_fold_time.value(), 1.991, 2e-3) << intervals;
    EXPECT_LT(unsure.fold_time_error.value_or(0), 0.05);
  }
}

TEST(Solve, ThePapersSchemesGiveTheErrorOfAFold) {
  const Pulse wave(
      equation("sp"), [](double x) { return Components{0.5 * std::sin(2 * std::acos(-1) * x)}; }, 0,
      1);
  SolveRequest request{.times = {2}, .accuracy = 1e-11, .domain = {0, 1}, .periodic = true};
  const double truth = solve(wave, request).fold_time.value();
  EXPECT_NEAR(truth, 1.3480463, 5e-8);
  request.accuracy = 1e-3;
  const SolveResult periodic = solve(wave, request);
  EXPECT_THAT(periodic.fold_time_error.value(),
              AllOf(Gt(std::abs(periodic.fold_time.value() - truth)), Lt(1e-3)));
  const SolveResult open =
      solve(hat(2), {.times = {0.3}, .accuracy = 1e-3, .domain = {-8, 7}, .method = {"h1"}});
  EXPECT_THAT(open.fold_time_error.value(),
              AllOf(Gt(std::abs(open.fold_time.value() - 0.2196694)), Lt(1e-3)));
}

TEST(Solve, SaysSoIfTheCellsRunOut) {
  const SolveRequest request{.times = {1},
                             .accuracy = 1e-9,
                             .domain = {-8, 8},
                             .method = {.scheme = "h0", .max_cells = 32}};
  EXPECT_THAT(solve(named("fig07"), request).shortfall + solve(hat(2), request).shortfall,
              HasSubstr("32 equal cells are the most"));
  EXPECT_THROW(solve(hat(2), {.times = {50}, .method = {.max_cells = 40}}), OutOfCells);
}

TEST(Solve, LooksAtTheLandmarksOfABareProblem) {
  const auto problem = [](std::size_t cells) {
    const auto narrow = [](double y) {
      return Point{.x = y, .q = {1e-4 * std::exp(-std::pow((y - 203.3) / 1e-4, 2))}};
    };
    return Problem{equation("sp"), Mesh::uniform(-1000, 1000, cells > 0 ? cells : 100), narrow};
  };
  CheckedSolve checked(problem, {.times = {0}, .accuracy = 1e-8, .method = {.landmarks = {203.3}}});
  EXPECT_NEAR(checked.finish().snapshots[0].at(203.3).q[0], 1e-4, 1e-8);
}

TEST(Solve, TakesNoCutOfAFunctionForAFold) {
  const Pulse cut = hat(0.3, {-3, 3});
  const SolveResult run = solve(cut, {.times = {1}, .accuracy = 1e-2});
  EXPECT_EQ(run.fold_time, std::nullopt);
  EXPECT_LT(run.domain.left, -4);
  EXPECT_GT(run.error_estimate, std::abs(cut(-3)[0]) + std::abs(cut(3)[0]));
}

}  // namespace
}  // namespace shortpulse::test
