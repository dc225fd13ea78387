// Each promise, from just inside its limit and from just outside.
#include "suite/judge/judge.hpp"

#include <gmock/gmock.h>

#include <ranges>

#include "common/io/failure.hpp"
#include "suite/studies/conservation.hpp"
#include "suite/studies/refinement.hpp"

namespace shortpulse::harness {
namespace {

using Verdict = Finding::Verdict;

constexpr double under = 0.999;
constexpr double over = 1.001;

TEST(Judge, AValueStaysUnderAShareOfItsScale) {
  for (const double scale : {1e-20, 3.0, 1e9}) {
    EXPECT_EQ(stays_under(0.01, {"", under * 0.01 * scale, scale}).verdict, Verdict::holds);
    EXPECT_EQ(stays_under(0.01, {"", over * 0.01 * scale, scale}).verdict, Verdict::fails);
    EXPECT_EQ(exceeds(0.01, {"", under * 0.01 * scale, scale}).verdict, Verdict::fails);
    EXPECT_EQ(exceeds(0.01, {"", over * 0.01 * scale, scale}).verdict, Verdict::holds);
  }
  EXPECT_EQ(stays_under(0.5, {"", 3, 4}).evidence, "3.00e+00, against the limit 2.00e+00");
}

TEST(Judge, AValueThatIsOverItsLimitButWithinItsFloorIsNotJudged) {
  for (const auto judge : {stays_under, exceeds}) {
    EXPECT_EQ(judge(0.01, {"", under * 0.1, 1, 0.1}).verdict, Verdict::not_judged);
    EXPECT_NE(judge(0.01, {"", over * 0.1, 1, 0.1}).verdict, Verdict::not_judged);
    EXPECT_EQ(judge(0.01, {"", 0, 0}).verdict, Verdict::not_judged);
  }
  EXPECT_EQ(stays_under_floor({"", under * 0.1, 1, 0.1}).verdict, Verdict::holds);
  EXPECT_EQ(stays_under_floor({"", over * 0.1, 1, 0.1}).verdict, Verdict::fails);
}

TEST(Judge, WhatIsNotFiniteBreaksEveryPromise) {
  for (const double bad : {double{NAN}, HUGE_VAL}) {
    for (const Measurement& one :
         {Measurement{"", bad}, Measurement{"", 0, bad}, Measurement{"", 0, 1, bad}}) {
      for (const Finding& found :
           std::vector<Finding>{stays_under(1, one), exceeds(1, one), stays_under_floor(one),
                                never_rises({{"", 1}, one}), equals(0, one),
                                falls_at_order(1, {{1, {"", 1}}, {2, {"", 0.1}}, {4, one}})})
        EXPECT_EQ(found.verdict, Verdict::fails) << found.evidence;
    }
    EXPECT_EQ(equals(bad, {"", 1}).verdict, Verdict::fails);
  }
}

TEST(Judge, AValueEqualsAStoredOneToItsShareOrItsFloor) {
  for (const double sign : {-1.0, 1.0}) {
    EXPECT_TRUE(equals(-8, {"", -8 + sign * under * 4e-3}).holds());
    EXPECT_FALSE(equals(-8, {"", -8 + sign * over * 4e-3}).holds());
    EXPECT_TRUE(equals(8, {"", 8 + sign * under * 0.1, 1, 0.1}).holds());
    EXPECT_FALSE(equals(8, {"", 8 + sign * over * 0.1, 1, 0.1}).holds());
    EXPECT_FALSE(equals(8, {"", 8 + sign * over * 8e-8, 1, 0, 1e-8}).holds());
  }
  EXPECT_EQ(
      equals(-8, {"", -6}).evidence,
      "computed -6.000000000e+00, stored -8.000000000e+00, tolerance 4.0e-03 (it moved by +25%)");
}

Verdict rise_of(const std::vector<double>& values) {
  std::vector<Measurement> series(values.size());
  std::ranges::transform(values, series.begin(),
                         [](double value) { return Measurement{"", value, 1, 0.1}; });
  return never_rises(series).verdict;
}

TEST(Judge, WhatNeverRisesStaysWithinItsFloorOfTheLowestSoFar) {
  EXPECT_EQ(rise_of({0, -2, -2 + under * 0.1}), Verdict::holds);
  EXPECT_EQ(rise_of({0, -2, -2 + over * 0.1}), Verdict::fails);
  EXPECT_EQ(rise_of({0, -2, -1.94, -1.88, -3}), Verdict::fails);
  EXPECT_EQ(rise_of({0, -over * 0.1}), Verdict::holds);
  EXPECT_EQ(rise_of({0, -under * 0.1}), Verdict::not_judged);
  EXPECT_EQ(rise_of({0}), Verdict::not_judged);
  EXPECT_EQ(never_rises({{"a", 5}, {"b", 3}, {"c", 4}}).evidence, "it has risen by 1.00e+00 at c");
  EXPECT_EQ(never_rises({{"a", 5}, {"b", 3}}).evidence, "it falls by 2.00e+00");
}

/// Errors that end at 1, and fall at these orders as the resolution triples.
std::vector<Level> falling_at(const std::vector<double>& orders) {
  std::vector<Level> levels{{1000, {"the finest", 1}}};
  for (const double order : std::views::reverse(orders))
    levels.push_back({levels.back().resolution / 3,
                      {"a coarser one", levels.back().error.value * std::pow(3, order)}});
  return levels;
}

TEST(Judge, TheFinestTwoLevelsMayFallShortOfTheOrderBy035) {
  EXPECT_EQ(falls_at_order(3, falling_at({1, 2.651})).verdict, Verdict::holds);
  EXPECT_EQ(falls_at_order(3, falling_at({5, 2.649})).verdict, Verdict::fails);
  EXPECT_EQ(falls_at_order(3, falling_at({5, -1})).verdict, Verdict::fails);
  const OrderFinding found = falls_at_order(3, falling_at({1, 4}));
  EXPECT_NEAR(*found.order, 4, 1e-12);
  EXPECT_EQ(found.resolution, 1000);
  EXPECT_EQ(found.evidence, "4.00 from a coarser one to the finest");
  EXPECT_EQ(falls_at_order(0.36, falling_at({0.1})).verdict, Verdict::holds);
  EXPECT_EQ(falls_at_order(0.34, falling_at({0.1})).verdict, Verdict::not_judged);
}

TEST(Judge, AnOrderIsReadOnlyFromErrorsAboveTheirFloors) {
  const auto with_floor = [](const std::vector<double>& orders, double floor) {
    std::vector<Level> levels = falling_at(orders);
    levels.front().error.floor = floor;
    return falls_at_order(3, levels).verdict;
  };
  EXPECT_EQ(with_floor({3, 0}, under), Verdict::fails);
  EXPECT_EQ(with_floor({3, 0}, over), Verdict::holds);
  EXPECT_EQ(with_floor({0}, over), Verdict::not_judged);
  // One that falls short there fails only if it has settled.
  EXPECT_EQ(with_floor({2, 0}, over), Verdict::not_judged);
  EXPECT_EQ(with_floor({1.799, 2, 0}, over), Verdict::not_judged);
  EXPECT_EQ(with_floor({1.801, 2, 0}, over), Verdict::fails);
  EXPECT_EQ(with_floor({2.201, 2, 0}, over), Verdict::not_judged);
  // It has not, if even an error that round-off has raised shows a higher order.
  EXPECT_EQ(with_floor({2, 2, 2.199}, over), Verdict::fails);
  EXPECT_EQ(with_floor({2, 2, 2.201}, over), Verdict::not_judged);
  EXPECT_EQ(with_floor({2.6, 2.6, 2.649}, over), Verdict::fails);
  EXPECT_EQ(with_floor({2.6, 2.6, 2.651}, over), Verdict::not_judged);

  std::vector<Level> jittered = falling_at({2, 2, 2});
  EXPECT_EQ(falls_at_order(3, jittered, true).verdict, Verdict::fails);
  jittered.front().error.floor = over;
  EXPECT_EQ(falls_at_order(3, jittered, true).verdict, Verdict::not_judged);
}

TEST(Judge, ADriftIsHeldToItsOwnIntegratorsOrder) {
  const auto halving_gives = [](double order, Integrator integrator, double floor = 0) {
    const std::array runs{
        History{.invariants = {{"H1", {.drifts = {0, -std::pow(2, order)}}}}, .step = 0.2},
        History{.invariants = {{"H1", {.drifts = {1, 0}, .floor = floor}}}, .step = 0.1}};
    return is_time_error(runs, "H1", shortpulse::order(integrator)).verdict;
  };
  for (const auto& [integrator, order] : {std::pair{Integrator::rk4, 4},
                                          {Integrator::fehlberg, 4},
                                          {Integrator::conservative, 6},
                                          {Integrator::adaptive, 8}}) {
    EXPECT_EQ(halving_gives(order - 0.349, integrator), Verdict::holds);
    EXPECT_EQ(halving_gives(order - 0.351, integrator), Verdict::fails);
  }
  EXPECT_EQ(halving_gives(0, Integrator::rk4, over), Verdict::holds);
  EXPECT_EQ(halving_gives(0, Integrator::rk4, under), Verdict::fails);
}

std::vector<double> orders_for(const char* scheme, int degree, const char* settings = "") {
  Member member{parse_toml(settings, "")};
  member.solved.method = {.scheme = scheme, .degree = degree};
  std::vector<double> orders;
  for (const char* quantity : {"u", "v", "x", "z", "rho", "u_y"})
    orders.push_back(expected_order(member, quantity).value().order);
  return orders;
}

TEST(Judge, EachQuantityIsHeldToItsOwnOrder) {
  using testing::ElementsAre;
  EXPECT_THAT(orders_for("integration", 2), ElementsAre(4, 4, 4, 4, 3, 3));
  EXPECT_THAT(orders_for("h0-integration", 2), ElementsAre(4, 4, 4, 4, 3, 3));
  EXPECT_THAT(orders_for("h0-integration", 3), ElementsAre(4, 4, 4, 4, 3, 3));
  EXPECT_THAT(orders_for("h0-integration", 2, "jitter = 0.1"), ElementsAre(3, 3, 3, 3, 2, 2));
  EXPECT_THAT(orders_for("h1", 2, "jitter = 0.1"), testing::Each(3));
  EXPECT_THAT(orders_for("h0", 2, "jitter = 0"), testing::Each(3));
  EXPECT_THAT(orders_for("sg-h2", 2, "jitter = 0.1"), testing::Each(2));
  EXPECT_THAT(orders_for("h1", 2, "order = 1.5"), testing::Each(1.5));
  EXPECT_THAT(orders_for("h1", 2, "order = { u = 5, rho = 2 }"), ElementsAre(5, 3, 3, 3, 2, 3));
}

TEST(Judge, EachNormIsHeldToTheOrderThatIsMeantForIt) {
  const auto held = [](const std::string& order) {
    Member member{
        parse_toml("quantities = ['u', 'rho']\nnorms = ['radau', 'l2', 'l1']\n" + order, "")};
    member.solved.equation = equation("sp");
    member.solved.method.scheme = "h1";
    std::string all;
    for (const ExpectedOrder& one : expected_orders(member))
      all += fmt::format("{} {}; ", one.subject(), one.order);
    return all;
  };
  EXPECT_EQ(held(""), "u (radau) 3; u 3; rho (radau) 3; rho 3; ");
  EXPECT_EQ(held("order = 4"), "u (radau) 4; u 3; rho (radau) 4; rho 3; ");
  EXPECT_EQ(held("order = { u = 5, l1 = 2 }"),
            "u (radau) 5; u 3; u (l1) 2; rho (radau) 3; rho 3; rho (l1) 2; ");
  EXPECT_EQ(held("order = { u = { l2 = 1 }, radau = { rho = 2 } }"),
            "u (radau) 3; u 1; rho (radau) 2; rho 3; ");
  EXPECT_EQ(held("order = { u = 5, radau = 2 }"), "u (radau) 2; u 3; rho (radau) 2; rho 3; ");
  EXPECT_THROW(held("order.means = 5"), InputError);
  EXPECT_THROW(held("order.u.rho = 5"), InputError);
}

}  // namespace
}  // namespace shortpulse::harness
