#include <shortpulse/fourier.hpp>

#include "support.hpp"

namespace shortpulse::test {
namespace {

TEST(Fourier, OneValueIsItsOwnTransformAndNoneIsRefused) {
  EXPECT_EQ(spectrum_of(Signal{{2, 3}}), (Signal{{2, 3}}));
  EXPECT_EQ(spectrum_of(std::vector{2.0}), Signal{2});
  EXPECT_EQ(signal_of({{2, 3}}), (Signal{{2, 3}}));
  EXPECT_EQ(real_signal_of({2}), std::vector{2.0});
  EXPECT_EQ(spectrum_of(std::vector{1.0, 2.0}), (Signal{3, -1}));
  EXPECT_NEAR(real_signal_of(spectrum_of(std::vector{1.0, 2.0, 4.0, 8.0})).at(2), 4, 1e-14);
  EXPECT_THROW(spectrum_of(Signal()), InvalidArgument);
  EXPECT_THROW(spectrum_of(std::vector<double>()), InvalidArgument);
  EXPECT_THROW(signal_of({}), InvalidArgument);
  EXPECT_THROW(real_signal_of({}), InvalidArgument);
}

}  // namespace
}  // namespace shortpulse::test
