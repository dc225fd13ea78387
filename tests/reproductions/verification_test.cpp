// How coarsely numbers and times were written.
#include <gmock/gmock.h>

#include "tools/verification/answer.hpp"
#include "tools/verification/digits.hpp"

namespace shortpulse::harness {
namespace {

TEST(Rounding, IsHalfAUnitOfTheLastDigitOrOfTheLastDecimal) {
  const Rounding digits({125, -1.25, 0.00731, 0});
  EXPECT_EQ(digits.in_words(), "have only 3 digits");
  EXPECT_DOUBLE_EQ(digits.of(-1.25), 0.005);
  EXPECT_DOUBLE_EQ(digits.of(125), 0.5);
  EXPECT_DOUBLE_EQ(digits.of(0), 5e-6);

  const Rounding decimals({12.34, 0.05, 1.5, -3.14});
  EXPECT_EQ(decimals.in_words(), "have only 2 decimals");
  EXPECT_DOUBLE_EQ(decimals.of(0.05), 0.005);
  EXPECT_EQ(Rounding({0.1, 12.3}).in_words(), "have only 1 decimal");
  EXPECT_EQ(Rounding({0}).of(0), 0);
}

TEST(Rounding, IsThatOfAFloatOnlyIfEachValueIsOneToMoreDigitsThanItHolds) {
  const Rounding single({0.100000001, 0.333333343, 2.20000005});
  EXPECT_EQ(single.in_words(), "are in single precision");
  EXPECT_DOUBLE_EQ(single.of(-2), 5e-9 + 0x1p-23);
  EXPECT_EQ(Rounding({0.100000001, 0.333333344}).in_words(), "have only 9 digits");
  EXPECT_EQ(Rounding({0.33333334}).in_words(), "are in single precision");
  EXPECT_EQ(Rounding({0.3333333}).in_words(), "have only 7 digits");
}

TEST(Times, ArePrintedWithTheDigitsThatTellThemApart) {
  EXPECT_EQ(time_text(1.0 / 3, 1.0 / 3), "0.333333");
  EXPECT_EQ(time_text(1.0 / 3, 0.33333334), "0.33333333");
}

}  // namespace
}  // namespace shortpulse::harness
