#include "cases/formula.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "io/failure.hpp"

namespace shortpulse::harness {
namespace {

double value_of(const char* text) { return Formula(text, {}, {{"a", 2}})(); }

TEST(Formula, AvoidsTheParsersTraps) {
  EXPECT_EQ(value_of("pi"), std::numbers::pi);
  EXPECT_EQ(value_of("_pi"), std::numbers::pi);
  EXPECT_EQ(value_of("asinh(-1e8)"), std::asinh(-1e8));
  EXPECT_EQ(value_of("SECH(0) + A**3"), 9);
  EXPECT_EQ(value_of("-a^2"), -4);
}

TEST(Formula, RefusesWhatWouldBeMisread) {
  for (const char* text : {"1,5", "x=5", "", "2*", "y", "sin("}) {
    EXPECT_THROW(Formula(text, {"x"}, {}), InputError) << text;
  }
}

}  // namespace
}  // namespace shortpulse::harness
