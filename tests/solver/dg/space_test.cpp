#include "dg/core/legendre.hpp"
#include "support.hpp"

namespace shortpulse::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;

TEST(Space, GaussRulesAreExactToTheirDegree) {
  for (const int points : {1, 2, 7, 26, 64}) {
    double mean = 0;
    for (const auto& node : detail::gauss_rule(points))
      mean += node.weight * std::pow(node.xi, 2 * points - 2);
    EXPECT_NEAR(mean, 1.0 / (2 * points - 1), 1e-15) << points;
  }
}

TEST(Space, CalculusOnFieldsIsExactForPolynomials) {
  const Field cubic =
      Field::project(irregular_mesh(-1, 2, 5, 1), 3, [](double y) { return y * y * y - y; });
  EXPECT_NEAR(cubic(0.3), -0.273, 1e-14);
  EXPECT_NEAR(cubic.derivative()(1.5), 5.75, 1e-13);
  EXPECT_NEAR(cubic.integral(), 2.25, 1e-14);
  EXPECT_NEAR(cubic.antiderivative(2)(1), -0.25, 1e-14);
}

TEST(Space, FindsCrossingsThatShareACell) {
  const Field parabola = Field::project(Mesh({-1, 2}), 2, [](double y) { return y * y; });
  EXPECT_THAT(parabola.crossings(1e-6),
              ElementsAre(DoubleNear(-1e-3, 1e-11), DoubleNear(1e-3, 1e-11)));
  EXPECT_THAT(parabola.crossings(-1), testing::IsEmpty());
}

TEST(Space, RefusesMalformedMeshes) {
  EXPECT_THROW(Mesh({1}), InvalidArgument);
  EXPECT_THROW(Mesh({0, 1, 1}), InvalidArgument);
  EXPECT_THROW(Mesh({0, NAN}), InvalidArgument);
  EXPECT_THROW(Mesh::uniform(0, 1, 0), InvalidArgument);
}

TEST(Space, NormsMeasureAKnownDifference) {
  const Snapshot start = solved(problem_of(named("sp_loop"), -2, 2, 20), {.degree = 10}, 0);
  Solution shifted = named("sp_loop");
  shifted.at = [](double y, double s) {
    Point point = named("sp_loop").at(y, s);
    point.q[0] += 0.25;
    return point;
  };
  EXPECT_NEAR(errors(start, shifted).at("u").l2, 0.5, 1e-12);
  EXPECT_NEAR(errors(start, shifted).at("u").linf, 0.25, 1e-12);
  EXPECT_NEAR(paper_errors(start, shifted).at("u").l2, 0.125, 1e-12);
}

TEST(Space, ALoopHasThreeBranches) {
  const Snapshot start = solved(problem_of(named("sp_loop"), -10, 10, 60), {.degree = 10}, 0);
  const auto branches = start.branches(-2);
  ASSERT_EQ(branches.size(), 3);
  EXPECT_NEAR(branches[1].q[0], 2, 1e-10);
  EXPECT_NEAR(branches[0].q[0], branches[2].q[0], 1e-10);
  EXPECT_EQ(start.branches(3).size(), 1);
  EXPECT_EQ(start.branches(30).size(), 0);
}

}  // namespace
}  // namespace shortpulse::test
