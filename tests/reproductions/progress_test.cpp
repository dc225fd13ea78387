#include "common/io/progress.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace shortpulse::harness {
namespace {

TEST(TimeLeft, IsWithinAFactorOfTwoAfterATenthOfTheTime) {
  constexpr double whole = 100;
  for (const double power : {1.0, 1.3, 1.6, 2.0}) {
    TimeLeft left;
    for (int second = 1; second < whole; ++second) {
      left.note(std::pow(second / whole, 1 / power), second);
      if (second < whole / 10) continue;
      EXPECT_LT(std::abs(std::log2(left.seconds().value_or(0) / (whole - second))), 1)
          << power << " at " << second;
    }
  }
}

TEST(TimeLeft, ForgetsARunThatStartsAgain) {
  TimeLeft left;
  for (int i = 1; i < 5; ++i) left.note(0.2 * i, i);
  left.note(0.1, 10);
  EXPECT_FALSE(left.seconds());
  for (int i = 2; i < 6; ++i) left.note(0.1 * i, 10 * i);
  EXPECT_NEAR(left.seconds().value_or(0), 50, 1e-9);
}

}  // namespace
}  // namespace shortpulse::harness
