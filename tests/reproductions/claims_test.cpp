#include "suite/claims/claims.hpp"

#include <gmock/gmock.h>

#include <numbers>

#include "common/io/failure.hpp"
#include "suite/studies/lemmas.hpp"
#include "suite/studies/profile.hpp"

namespace shortpulse::harness {
namespace {

using enum Outcome;

Outcome outcome_of(const std::string& check, double value, bool as_run = false) {
  const Evidence evidence{
      {"s", {{"a1", value}, {"a2", 2}, {"a3", 2}, {"a4", 2}, {"as run a1", -value}}},
      {printed_id, {{"b", 4}}}};
  return Check(parse_toml(check, "check"), as_run).apply(evidence).outcome;
}

TEST(Check, EachBoundHoldsJustInsideAndFailsJustOutside) {
  const std::string one = "value = 's: a1'\n";
  for (const auto& [keys, inside, outside] : {std::tuple{"at_least = 1", 1.001, 0.999},
                                              {"at_most = 1", 0.999, 1.001},
                                              {"about = 3\nwithin = 0.35", 3.349, 3.351},
                                              {"about = 3\nwithin = 0.35", 2.651, 2.649},
                                              {"over = 'printed: b'\nat_most = 2", 7.99, 8.01},
                                              {"minus = 'printed: b'\nat_most = 2", 5.99, 6.01},
                                              {"for.k = [2, 4]\nat_least = 'k + 1'", 5.01, 4.99}}) {
    EXPECT_EQ(outcome_of(one + keys, inside), holds) << keys;
    EXPECT_EQ(outcome_of(one + keys, outside), fails) << keys;
  }
  EXPECT_EQ(outcome_of(one + "over = 'printed: b'\nabout = -1\nwithin = 0", 4, true), holds);
}

TEST(Check, HoldsInPartOnlyFromTheShareThatItNames) {
  const std::string four = "value = 's: a{i}'\nfor.i = [1, 2, 3, 4]\nat_most = 3\n";
  EXPECT_EQ(outcome_of(four, 4), fails);
  EXPECT_EQ(outcome_of(four + "partly_from = 0.75", 4), partly);
  EXPECT_EQ(outcome_of(four + "partly_from = 0.76", 4), fails);
}

TEST(Check, NamesItsTightestComparisonAndTheBounds) {
  const auto words = [](const std::string& keys) {
    const Evidence evidence{{"s", {{"a1", 1}, {"a2", 2.5}, {"a3", 2}}}, {printed_id, {{"b", 4}}}};
    return Check(parse_toml(keys, "check"), false).apply(evidence).words;
  };
  const std::string all = "value = 's: a{i}'\nfor.i = [1, 2, 3]\n";
  EXPECT_EQ(words(all + "at_most = 2.2"),
            "2 of 3 comparisons hold; at worst, a2 is 2.5, and should be at most 2.2");
  EXPECT_EQ(words(all + "over = 'printed: b'\nat_least = 0"),
            "3 of 3 comparisons hold; at worst, a1 over the printed value is 0.25, and should be "
            "at least 0");
  EXPECT_EQ(words("value = 's: a1'\nminus = 's: a3'\nabout = 1\nwithin = 3"),
            "a1 less a3 is -1, and should be from -2 to 4");
  EXPECT_EQ(words("value = 's: a1'\nabout = 2\nwithin = 0"), "a1 is 1, and should be 2");
}

TEST(Check, NothingMissingOrEmptyDecidesAClaim) {
  EXPECT_THROW(outcome_of("value = 's: a1'\nat_most = 1", NAN), Failure);
  EXPECT_THROW(outcome_of("value = 's: a5'\nat_most = 1", 0), Failure);
  for (const char* check :
       {"value = 's: a1'", "value = 's: a1'\nat_most = 1\nfor.k = []",
        "tests = ['NoSuch.Test']\nshows = 'holds'", "value = 'substitution: 1 = 2'\nat_most = 1"})
    EXPECT_THROW(outcome_of(check, 0), InputError) << check;
}

TEST(Check, NamesASubstitutionThatDoesNotExist) {
  EXPECT_THAT([] { outcome_of("value = 'substitution: (99)'\nat_most = 1", 0); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("substitution named '(99)'")));
}

// It is u = 2 sech y, with rho = 1 - 2 sech^2 y and x = y - 2 - 2 tanh y.
Solution loop() { return soliton(equation("sp"), {{1}, {4}}); }
Snapshot loop_on(std::size_t cells, const Method& method) {
  return Simulation(open_problem(loop(), Mesh::uniform(-20, 20, cells)), method).snapshot();
}

TEST(Observations, TheShapeOfALoop) {
  const auto shape = shape_of(trace(loop_on(400, {.degree = 6}), loop(), 0, 0.25), 0.25);
  for (const auto& [name, value] : std::map<std::string, double>{{"highest", 2},
                                                                 {"crest 1", 2},
                                                                 {"lowest", 0},
                                                                 {"least rho", -1},
                                                                 {"largest slope of x", 1.25},
                                                                 {"loops", 1},
                                                                 {"centre", -2},
                                                                 {"size", std::sqrt(8.0 / 40)}})
    EXPECT_NEAR(shape.at(name), value, 1e-6) << name;
  EXPECT_FALSE(shape.contains("crest 2"));
}

// The middles of its pieces are at x = 0.5, 2, 3.5 and 5, where it is 2, 1, -0.7 and 0.495.
TEST(Observations, TheCentreAndTheCrestsOfALopsidedCurve) {
  const Profile profile{.numerical = {"", {0, 1, 3, 4, 6}, {0, 4, -2, 0.6, 0.39}},
                        .rho = {1, -0.011, 1, -0.009, 1}};
  const auto shape = shape_of(profile, 0);
  const double last = 2 * 0.495 * 0.495;
  EXPECT_DOUBLE_EQ(shape.at("centre"), (4 * 0.5 + 2 * 2 + last * 5) / (4 + 2 + last));
  EXPECT_EQ(shape.at("crest 2"), 0.6);
  EXPECT_EQ(shape.at("loops"), 1);
  const auto crests = [](double height) {
    return shape_of({.numerical = {"", {0, 1, 2}, {4, 0, height}}, .rho = {1}}, 0).count("crest 2");
  };
  EXPECT_EQ(crests(0.41), 1);
  EXPECT_EQ(crests(0.39), 0);
}

TEST(Observations, AFrameHoldsWhatStandsOutByAFiftiethWithAMargin) {
  const Range range = frame({"", {0, 2, 3, 13, 14, 20}, {5, 5.019, 5.021, 6, 5.019, 5}});
  EXPECT_DOUBLE_EQ(range.low, 1.8);
  EXPECT_DOUBLE_EQ(range.high, 14.2);
}

TEST(Observations, TheErrorInTheSlopeIsThatOfUY) {
  Snapshot flat = loop_on(200, {.degree = 6});
  flat.q_y[0] = Field(flat.mesh(), 6);
  const Norms norms = slope_errors(flat, loop(), errors).at("u_y");
  EXPECT_NEAR(norms.l2, std::sqrt(8.0 / 3), 1e-9);
  EXPECT_NEAR(norms.linf, 1, 1e-4);
}

// For u = y^2 at degree 0 on [0, 1], with u_h = 3 and omega_h = 0: P+ u = 0, and P omega = 1.
TEST(Observations, TheLemmasRatiosOnOneCell) {
  const Solution square{equation("sp"),
                        [](double y, double /*s*/) { return Point{.q = {y * y}, .q_y = {2 * y}}; }};
  const Field zero(Mesh::uniform(0, 1, 1), 0);
  Snapshot now{square.equation, 0, zero, zero, {zero}, {zero}};
  now.q[0].modes(0)[0] = 3;
  const double in_omega = 1 + std::numbers::inv_sqrt3;
  EXPECT_NEAR(lemma_ratios(now, square).of_values, 3 / in_omega, 1e-13);
  // At degree 1, P+ u = 2y / 3, which is sqrt(2 / 135) from u.
  now.q[0] = Field(zero.mesh(), 1);
  EXPECT_NEAR(lemma_ratios(now, square).of_slopes, 2.0 / 3 / (in_omega + std::sqrt(2.0 / 135)),
              1e-13);
}

// u = y is held exactly at degree 1, but for a step of 3 between two cells of width 1/4.
TEST(Observations, TheLemmasCountAJumpByTheRootOfTheWidth) {
  const Solution line{equation("sp"),
                      [](double y, double /*s*/) { return Point{.q = {y}, .q_y = {1}}; }};
  const Field zero(Mesh::uniform(0, 0.5, 2), 1);
  Snapshot now{line.equation, 0, zero, zero, {}, {zero}};
  now.q = {Field::project(zero.mesh(), 1, [](double y) { return y + (y < 0.25 ? 1 : 4); })};
  EXPECT_NEAR(lemma_ratios(now, line).of_slopes, 3 * 2 / std::sqrt(0.5), 1e-12);
}

}  // namespace
}  // namespace shortpulse::harness
