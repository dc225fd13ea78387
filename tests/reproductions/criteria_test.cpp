// Each limit of the verdict against theory, from just inside it and from just outside.
#include "suite/studies/criteria.hpp"

#include <gmock/gmock.h>

#include "suite/studies/conservation.hpp"
#include "suite/studies/refinement.hpp"

namespace shortpulse::harness {
namespace {

using namespace criteria;

constexpr double under = 0.999;
constexpr double over = 1.001;

/// The verdict on h1 at P2, which declares the order 3, with these errors on 20, 40, ... cells.
OrderVerdict verdict_on(const std::vector<double>& errors) {
  Refinement refined{.cases = {Case()}};
  refined.cases.front().method = {.scheme = "h1", .degree = 2};
  for (std::size_t i = 0; i < errors.size(); ++i)
    refined.errors.add(20U << i, {{"u", {errors[i]}}});
  return judge_order(refined, "u");
}

TEST(Criteria, AnOrderMayFallShortBy035) {
  EXPECT_TRUE(verdict_on({1, 1e-3, 1e-3 / std::pow(2, 2.651)}).holds);
  EXPECT_FALSE(verdict_on({1, 1e-3, 1e-3 / std::pow(2, 2.649)}).holds);
  EXPECT_FALSE(verdict_on({1, 1e-3, NAN}).holds);
  EXPECT_TRUE(has_order(3.651, 4));
  EXPECT_FALSE(has_order(3.649, 4));
  EXPECT_FALSE(has_order(std::nullopt, 0));
}

TEST(Criteria, AnOrderIsReadOnlyFromErrorsOf1e11OrMore) {
  EXPECT_FALSE(verdict_on({16e-11, 2e-11, over * 1e-11}).holds);
  EXPECT_TRUE(verdict_on({16e-11, 2e-11, under * 1e-11}).holds);
  EXPECT_FALSE(verdict_on({8e-11, under * 1e-11}).holds);
}

TEST(Criteria, APlateauIsAnOrderUnderAQuarterOrAnErrorUnder1e13) {
  EXPECT_TRUE(observed_order(std::pow(2, 0.251), 1, 2));
  EXPECT_FALSE(observed_order(std::pow(2, 0.249), 1, 2));
  EXPECT_TRUE(observed_order(1, over * 1e-13, 2));
  EXPECT_FALSE(observed_order(1, under * 1e-13, 2));
}

TEST(Criteria, TimeErrorMayMoveAnErrorBy2Percent) {
  for (const double ratio : {0.9801, 1.0199}) EXPECT_TRUE(has_no_time_error(ratio));
  for (const double ratio : {0.9799, 1.0201, double{NAN}}) EXPECT_FALSE(has_no_time_error(ratio));
}

TEST(Criteria, AKeptInvariantDriftsOnlyByRoundOff) {
  for (const auto& [name, limit] :
       {std::pair{"H0", 1e-12}, {"H1", 1e-13}, {"H2", 1e-13}, {"E0", 1e-13}}) {
    EXPECT_TRUE(kept_to_round_off("", name, under * limit).holds);
    EXPECT_FALSE(kept_to_round_off("", name, over * limit).holds);
    EXPECT_FALSE(kept_to_round_off("", name, NAN).holds);
  }
}

TEST(Criteria, AFormulaIsConservedUnder1e9AndIsNotOver1e4) {
  EXPECT_TRUE(is_conserved(under * 1e-9));
  EXPECT_FALSE(is_conserved(over * 1e-9));
  EXPECT_TRUE(is_not_conserved(over * 1e-4));
  EXPECT_FALSE(is_not_conserved(under * 1e-4));
  EXPECT_FALSE(is_conserved(NAN) || is_not_conserved(NAN));
}

TEST(Criteria, WhatIsDissipatedFallsFromTheStartAndNeverRises) {
  EXPECT_TRUE(only_falls({-1e-300, -1, -1}));
  EXPECT_FALSE(only_falls({0, -1, -2}));
  EXPECT_FALSE(only_falls({-1, -2, -2 + 1e-15}));
  EXPECT_FALSE(only_falls({-1, NAN, -2}));
}

TEST(Criteria, AProfileIsWithinAShareOfItsPeakInValueAndInX) {
  EXPECT_TRUE(resolves(under * 0.02, under * 0.02, 2, 0.01));
  EXPECT_FALSE(resolves(over * 0.02, 0, 2, 0.01));
  EXPECT_FALSE(resolves(0, over * 0.02, 2, 0.01));
  EXPECT_FALSE(resolves(0, 0, 0, 0.01));
  EXPECT_FALSE(resolves(worse(worse(0, NAN), 0), 0, 2, 0.01));
}

TEST(Criteria, AnErrorIsUnderItsEstimateAndBothUnderTheAccuracy) {
  EXPECT_TRUE(meets_accuracy(under, under, 1));
  EXPECT_FALSE(meets_accuracy(over, under, 1));
  EXPECT_FALSE(meets_accuracy(under, over, 1));
  EXPECT_FALSE(meets_accuracy(under, NAN, 1));
  EXPECT_TRUE(is_estimated(under, 1));
  EXPECT_FALSE(is_estimated(over, 1));
  EXPECT_TRUE(can_estimate(1e-11));
  EXPECT_FALSE(can_estimate(under * 1e-11));
}

TEST(Criteria, NearlyAllErrorsAreUnder150Tolerances) {
  EXPECT_TRUE(follows_tolerance(under * 150));
  EXPECT_FALSE(follows_tolerance(over * 150));
  std::vector<double> ratios(100, 1);
  ratios[3] = 200;
  EXPECT_EQ(percentile(ratios, 99), 1);
  EXPECT_EQ(percentile(ratios, 100), 200);
  ratios[4] = 300;
  EXPECT_EQ(percentile(ratios, 99), 200);
  ratios[5] = NAN;
  EXPECT_FALSE(follows_tolerance(percentile(ratios, 50)));
}

TEST(Criteria, RadiationFallsAllAlongAndFasterThanThePower035) {
  EXPECT_TRUE(disperses({3, 2, 2}, 0.351));
  EXPECT_FALSE(disperses({3, 2, 2}, 0.349));
  EXPECT_FALSE(disperses({3, 2, 2 * over}, 0.5));
}

}  // namespace
}  // namespace shortpulse::harness
