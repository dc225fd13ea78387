// The distance of points from a curve, their norms, and what they leave out of it.
#include <numbers>
#include <random>

#include "support.hpp"

namespace shortpulse::test {
namespace {

using std::numbers::pi;

TEST(SampledNorms, AreByTheTrapezoidalRuleInAnyOrderAndOnceAroundAPeriod) {
  const Norms open = sampled_norms({4, 1, 2}, {-3, 1, 2});
  EXPECT_DOUBLE_EQ(open.l2, std::sqrt(0.5 * 1 + 1.5 * 4 + 1 * 9));
  EXPECT_EQ(open.linf, 3);
  EXPECT_DOUBLE_EQ(sampled_norms({14, 1, 22}, {-3, 1, 2}, 10).l2, std::sqrt(4 + 1.5 * 4 + 4.5 * 9));
  EXPECT_TRUE(std::isnan(sampled_norms({1, 2}, {NAN, 1}).linf));
  EXPECT_THROW(sampled_norms({1, 2}, {1}), InvalidArgument);
}

// Each point is drawn about the curve, at any scale from 1e-3 to 3.
TEST(Compare, FindsTheNearestPlaceOfALoopACuspAndAWaveWhoseLoopsOverhang) {
  std::mt19937 random(5);
  const auto draw = [&] { return static_cast<double>(random()) / 0x1p31 - 1; };
  for (const Solution& exact : {named("sp_loop"), soliton(equation("modified-sp"), {{1}, {4}}),
                                cn_wave(equation("sp"), {0.88, 1.3})}) {
    const bool periodic = exact.period_y > 0;
    const double reach = periodic ? 8 * exact.period_y : 9;
    std::vector<double> x;
    std::vector<double> u;
    for (int i = 0; i < 60; ++i) {
      const Point point = exact.at(reach / 3 * draw(), 0.3);
      const double scale = std::pow(10, 1.7 * draw() - 1.2);
      x.push_back(point.x + scale * draw());
      u.push_back(point.q[0] + scale * draw());
    }
    std::vector<double> least(x.size(), HUGE_VAL);
    constexpr int places = 20'000;
    for (int j = -places; j <= places; ++j) {
      const Point point = exact.at(reach * j / places, 0.3);
      for (std::size_t i = 0; i < x.size(); ++i)
        least[i] = std::min(least[i], std::hypot(point.x - x[i], point.q[0] - u[i]));
    }
    for (const double start : {1, -100, 100}) {  // any period stands for the whole wave
      Snapshot truth = snapshot_of(
          exact, periodic ? Interval{start, start + exact.period_y} : Interval{-9, 9}, 0.3);
      truth.periodic = periodic;
      const Comparison found = compare(truth, x, {u});
      for (std::size_t i = 0; i < x.size(); ++i) {
        EXPECT_LE(found.distances[i], least[i] + 1e-9) << exact.equation.name << i;
        EXPECT_GE(std::hypot(found.distances[i], reach / places), least[i])
            << exact.equation.name << i;
      }
    }
  }
}

/// Over x = 2 y + 5, for y from 0 to 20.
Snapshot graph_of(const std::function<double(double)>& u) {
  const auto at = [&](double y, double /*s*/) {
    return Point{.x = 2 * y + 5, .rho = 2, .q = {u(y)}};
  };
  return snapshot_of({equation("sp"), at}, {0, 20}, 0);
}

/// That far apart, on either side of a gap from y = 9.
std::vector<double> labels_around(double gap, double spacing) {
  std::vector<double> labels;
  for (double offset = 0; offset < 9; offset += spacing)
    labels.insert(labels.end(), {9 - offset, std::min(9 + gap + offset, 20.0)});
  return labels;
}

TEST(Omission, AGapCountsFromFourTimesTheWidthOfItsNeighbours) {
  const Snapshot arch = graph_of([](double y) { return 1 - std::pow(y - 10, 2) / 100; });
  EXPECT_FALSE(omission(arch, labels_around(1.95, 0.5), {1, 19}, 1e-4));
  const Omission found = omission(arch, labels_around(2.05, 0.5), {1, 19}, 1e-4).value();
  EXPECT_EQ(found.kind, Omission::Kind::gap);
  EXPECT_NEAR(found.size, 1.025 * 1.025 / 100, 1e-5);
  EXPECT_NEAR(found.x.left, 23, 0.1);
  EXPECT_NEAR(found.x.right, 27.1, 0.1);
  EXPECT_FALSE(omission(arch, labels_around(2.05, 0.5), {1, 19}, 0.0106));
}

TEST(Omission, AGapCountsIfItHidesThreeTurnsOrThirtyPercentOfThePeak) {
  const Snapshot ripples = graph_of([](double y) { return 1 + 0.01 * std::sin(2 * pi * y); });
  EXPECT_FALSE(omission(ripples, labels_around(1.2, 0.4), {1, 17}, 1e-4));
  EXPECT_TRUE(omission(ripples, labels_around(1.4, 0.4), {1, 17}, 1e-4));
  for (const double depth : {0.29, 0.31}) {
    const Snapshot dent =
        graph_of([=](double y) { return 1 - depth * std::exp(-std::pow(6 * (y - 9.5), 2)); });
    EXPECT_EQ(omission(dent, labels_around(1, 0.5), {1, 18}, 1e-3).has_value(), depth > 0.3);
  }
}

TEST(Omission, AGapMayRunFromOnePeriodIntoTheNext) {
  Snapshot wave = graph_of([](double y) { return std::cos(pi * (y - 1) / 10); });
  wave.periodic = true;
  EXPECT_FALSE(omission(wave, Mesh::uniform(0.25, 19.75, 39).edges(), {0, 20}, 1e-4));
  const Omission found = omission(wave, Mesh::uniform(3, 19, 32).edges(), {0, 20}, 1e-4).value();
  EXPECT_EQ(found.kind, Omission::Kind::gap);
  EXPECT_NEAR(found.size, 1 - std::cos(pi / 5), 1e-3);
  EXPECT_NEAR(found.x.left, 43, 0.2);
  EXPECT_NEAR(found.x.right, 51, 0.2);
}

TEST(Omission, AnEndCountsFromOneAndAHalfSpacingsBeyondTheLastPoint) {
  const Snapshot ramp = graph_of([](double y) { return 1 + y / 20; });
  const std::vector<double> labels = Mesh::uniform(4, 16, 12).edges();
  EXPECT_FALSE(omission(ramp, labels, {2.55, 17.45}, 1e-3));
  const Omission left = omission(ramp, labels, {2.4, 17.45}, 1e-3).value();
  EXPECT_EQ(left.kind, Omission::Kind::left_end);
  EXPECT_NEAR(left.size, 1.125, 0.005);
  EXPECT_EQ(omission(ramp, labels, {2.4, 17.6}, 1e-3).value().kind, Omission::Kind::right_end);
}

}  // namespace
}  // namespace shortpulse::test
