// The tolerances and the estimate, driven with numbers.
#include "pulse/solve/error_budget.hpp"

#include "support.hpp"

namespace shortpulse::test {
namespace {

using detail::ErrorBudget;
using detail::FoldEvidence;

const ErrorBudget flawless(1e-6, 2, {});

TEST(ErrorBudget, LeavesRoomForTheDataAndDoesNotLoseAWeakPulse) {
  EXPECT_EQ(flawless.aim(), 1e-6);
  for (const double flaw : {1e-8, 1e-7, 5e-7}) {
    const ErrorBudget budget(1e-6, 2, {{flaw}});
    EXPECT_THAT(budget.aim() + budget.data_error(0),
                testing::AllOf(testing::Gt(2e-7), testing::Le(1e-6)));
  }
  // No work is spent far below what the data allow, and a weak pulse keeps three digits.
  const ErrorBudget flawed(1e-6, 2, {{4e-5}});
  for (const double aim : {flawed.aim(), flawed.aim_of_refinement()})
    EXPECT_THAT(aim, testing::AllOf(testing::Gt(4e-6), testing::Le(4e-5)));
  const ErrorBudget weak(1e-6, 1e-5, {});
  EXPECT_LE(weak.aim(), 1.01e-8);
  EXPECT_THAT(weak.aim_of_refinement(), testing::AllOf(testing::Ge(weak.aim()), testing::Lt(2e-7)));
}

TEST(ErrorBudget, TheLeastEstimateIsWithinTheAim) {
  for (const double accuracy : {1e-3, 1e-8, 1e-13}) {
    const double looser = ErrorBudget(accuracy, 2, {}).first_tolerance();
    EXPECT_LT(ErrorBudget::kept(looser), looser / 3);
    EXPECT_THAT(detail::checked_error(0, ErrorBudget::kept(looser)) / accuracy,
                testing::AllOf(testing::Gt(0.3), testing::Lt(0.5)));
  }
  EXPECT_EQ(detail::checked_error(26, 1), 26);
  EXPECT_EQ(detail::checked_error(24, 1), 25);
}

TEST(ErrorBudget, TightensOnlyWhileThatIsNeededAndCanHelp) {
  const SolveState first{.tolerance = 1e-7};
  EXPECT_EQ(flawless.next_tolerance(first, 0.99e-6, 1), std::nullopt);
  // The error is in proportion to the tolerance, and grows with the time.
  EXPECT_LT(flawless.next_tolerance(first, 2e-6, 1).value() / 1e-7 * 2e-6, 0.5e-6);
  EXPECT_TRUE(flawless.next_tolerance(first, 1.01e-6, 1));
  EXPECT_LT(flawless.next_tolerance(first, 2.5e-6, 0.1).value() / 1e-7 * 2.5e-5, 0.5e-6);
  EXPECT_TRUE(flawless.next_tolerance({.tolerance = 1e-7, .attempts = 3}, 1, 1));
  EXPECT_FALSE(flawless.next_tolerance({.tolerance = 1e-7, .attempts = 4}, 1, 1));
  EXPECT_FALSE(flawless.next_tolerance({.tolerance = 4e-15}, 1, 1));
  EXPECT_FALSE(flawless.next_tolerance({.tolerance = 1e-7, .data_distance = 4.1e-5}, 1e-5, 1));
  EXPECT_TRUE(flawless.next_tolerance({.tolerance = 1e-7, .data_distance = 3.9e-5}, 1e-5, 1));
}

TEST(ErrorBudget, AmplifiesAllFlawsAsTheLargest) {
  EXPECT_FALSE(ErrorBudget(1e-6, 2, {{0.99e-9}}).perturbs());
  EXPECT_TRUE(ErrorBudget(1e-6, 2, {{1.01e-9}}).perturbs());
  const ErrorBudget budget(1e-6, 2, {{1e-8}, {2e-8}});
  EXPECT_DOUBLE_EQ(budget.data_error(0), 3e-8);
  EXPECT_DOUBLE_EQ(budget.data_error(2e-7), 3e-7);
  EXPECT_NEAR(2 * (1 - budget.perturbed_factor()) / budget.exaggeration(), 2e-8, 1e-18);
}

TEST(ErrorBudget, AFoldsErrorHasAPartForEachCause) {
  const FoldEvidence agreed{.kept = {3.0}, .checked = 3.0, .end = 10};
  const auto error = [&](const ErrorBudget& budget, const auto& change) {
    FoldEvidence seen = agreed;
    change(seen);
    return budget.judge(seen).error.value() - 3e-11;
  };
  const auto as_it_is = [](FoldEvidence& /*seen*/) {};
  EXPECT_NEAR(error(flawless, as_it_is), 0, 1e-20);
  EXPECT_NEAR(error(flawless, [](auto& seen) { seen.checked = 3.01; }), 0.02, 1e-12);
  EXPECT_NEAR(error(flawless, [](auto& seen) { seen.numerical_error = 1e-6; }), 1.5e-6, 1e-15);
  EXPECT_NEAR(error(flawless, [](auto& seen) { seen.c = 2; }), 1e-6, 1e-15);
  EXPECT_NEAR(error({1e-6, 2, {{.slope = 1e-4}}}, as_it_is), 3e-4, 1e-15);
  EXPECT_NEAR(error({1e-6, 2, {{2e-8}}}, [](auto& seen) { seen.perturbed = 3.01; }), 2.03e-6,
              1e-12);
  const auto shallow = [](FoldEvidence& seen) {
    seen.numerical_error = 2e-9;
    seen.kept.nearest_dip = {3.1, -1e-6};
  };
  EXPECT_NEAR(error(flawless, shallow), 1e-3, 1e-8);
  EXPECT_NEAR(error(flawless, [](auto& seen) { seen.numerical_error = 1e30; }), 7, 1e-9);
}

TEST(ErrorBudget, CannotTellOfADipWithinTheErrorOrOfAFoldInOneRunAlone) {
  const auto near_time = [](double depth) {
    return flawless.judge({.kept = {.nearest_dip = {2, depth}}, .numerical_error = 2e-7}).near_time;
  };
  EXPECT_EQ(near_time(0.99e-6), 2);
  EXPECT_EQ(near_time(-0.99e-6), 2);
  EXPECT_EQ(near_time(1.01e-6), std::nullopt);
  EXPECT_EQ(flawless.judge({.checked = 4.0}).near_time, 4);
  EXPECT_EQ(flawless.judge({.kept = {4.0}, .end = 5}).near_time, 4);
  EXPECT_EQ(ErrorBudget(1e-2, 2, {{1e-3}}).judge({.perturbed = 4.0}).near_time, 4);
  EXPECT_EQ(ErrorBudget(1e-6, 2, {{1e-8}}).judge({.perturbed = 4.0}).near_time, std::nullopt);
}

}  // namespace
}  // namespace shortpulse::test
