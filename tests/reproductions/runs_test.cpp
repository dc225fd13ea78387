#include <gmock/gmock.h>

#include <shortpulse/accuracy.hpp>

#include "runs/assessment.hpp"
#include "runs/views.hpp"
#include "studies/measure.hpp"

namespace shortpulse::harness {
namespace {

Case case_with(const Names& settings) {
  Value document = parse_toml(R"(equation = "sp"
initial = { solution = "soliton", p = [1], alpha = [4] }
mesh.domain = [-60, 60]
time = { end = 2, outputs = [0, 2] })",
                              "case");
  for (const std::string& setting : settings) apply_setting(document, setting);
  return read_case(document);
}

TEST(Views, FindEveryBranchOfALoopAndItsExtent) {
  const Snapshot now = solve_checked(case_with({"accuracy=1e-10"})).snapshots.front();
  const Grid grid{-4.003, 0.01, 400};
  std::vector<std::vector<double>> found(grid.count);
  visit_branches(now, grid,
                 [&](std::size_t i, const Point& point) { found[i].push_back(point.q[0]); });
  for (std::size_t i = 0; i < grid.count; ++i) {
    std::vector<double> known;
    for (const Point& point : now.branches(grid.at(i))) known.push_back(point.q[0]);
    EXPECT_THAT(found[i], testing::Pointwise(testing::DoubleNear(1e-10), known)) << grid.at(i);
  }
  EXPECT_TRUE(is_folded(now));
  // 2 sech(y) falls to 1e-4 of its peak at |y| = 9.9.
  const Interval extent = extent_of(now, 1e-4);
  EXPECT_THAT((std::array{-extent.left, extent.right}),
              testing::Each(testing::AllOf(testing::Gt(10), testing::Lt(19))));
}

TEST(Team, ARunThatIsTooLooseStartsAgainUntilThatStopsHelping) {
  const Case asked = case_with({"accuracy=1e-6"});
  EXPECT_EQ(next_tolerance(asked, 1e-7, {0.9e-6}, 2, 1), std::nullopt);
  EXPECT_DOUBLE_EQ(next_tolerance(asked, 1e-7, {1.1e-6}, 2, 1).value_or(0), 1e-8);
  // It aims at a quarter of the accuracy, and expects the distance to grow with the time.
  EXPECT_DOUBLE_EQ(next_tolerance(asked, 1e-7, {5e-6}, 1, 1).value_or(0), 2.5e-9);
  EXPECT_EQ(next_tolerance(asked, 1e-7, {5e-6, 21e-6}, 1, 1), std::nullopt);
  EXPECT_NE(next_tolerance(asked, 1e-7, {5e-6, 19e-6}, 1, 1), std::nullopt);
  EXPECT_EQ(next_tolerance(asked, 1e-7, {5e-6}, 1, 4), std::nullopt);
  EXPECT_EQ(next_tolerance(asked, tolerance_for(0), {5e-6}, 1, 1), std::nullopt);
}

TEST(Team, TheDistanceIsTheLargestAtAnyTime) {
  const Case asked = case_with({"accuracy=1e-6"});
  Team team(asked, 1e-7);
  Distances distances{0.5};
  team.compare(team.main().snapshot(), distances);
  EXPECT_EQ(distances.numerical, 0.5);
}

// Scaling a weak pulse scales all its future, so a doubt neither grows nor shrinks.
TEST(Team, ADoubtIsMeasuredAtItsOwnSizeAndLeavesRoomInTheAim) {
  for (const double doubt : {1e-10, 1e-5}) {
    Case asked = case_with({"initial={u='1e-3*exp(-x^2)*cos(9*x)'}", "accuracy=1e-8"});
    asked.doubts = {{doubt, ""}};
    EXPECT_DOUBLE_EQ(aim_of(asked), doubt < 1e-8 ? 7e-9 : doubt / 4);
    Team team(asked, 1e-13);
    Distances distances;
    team.compare(team.main().snapshot(), distances);
    EXPECT_NEAR(distances.data / doubt, 1, 0.1);
  }
}

TEST(Assessment, TheEstimateIsTheDistancePlusTheFlawsAsAmplified) {
  Case asked = case_with({"accuracy=1e-3"});
  asked.doubts = {{1e-4, "one", true}, {2e-4, "another"}, {1e-6, "slight", true}};
  const auto assessed = [&](Distances distances) {
    Summary summary;
    assess(asked, {.plan = {.accuracy = 1e-3}, .distances = distances}, summary);
    return summary;
  };
  const Summary met = assessed({5e-4, 1e-4});
  EXPECT_NEAR(*met.error_estimate, 8.01e-4, 1e-12);
  EXPECT_EQ(met.status, "ok");
  EXPECT_EQ(met.warnings, Names{"one"});
  const Summary missed = assessed({5e-4, 6e-4});
  EXPECT_NEAR(*missed.error_estimate, 14.03e-4, 1e-12);
  EXPECT_THAT(missed.message,
              testing::EndsWith("because another (the equation amplifies this 3 times)"));
  EXPECT_THAT(assessed({9e-4, 0}).message, testing::HasSubstr("stopped helping"));
}

}  // namespace
}  // namespace shortpulse::harness
