// The scaling, by pulses whose fate is known in physical units.
#include <numbers>

#include "support.hpp"

namespace shortpulse::test {
namespace {

constexpr Medium medium{2, -100, 2.7e-20};
constexpr double carrier_per_fs = 2 * std::numbers::pi * 0.299792458 / 2;

/// The field against the delay, after some distance.
std::function<double(double)> propagated(const std::function<double(double)>& envelope,
                                         double distance_mm) {
  const Scales scales(medium);
  const auto shape = [&](double x) {
    const double delay = scales.delay_fs(x, 0);
    return Components{envelope(delay) * std::cos(carrier_per_fs * delay) / scales.field(1)};
  };
  const Pulse pulse(equation("sp"), shape, -1500, 1500);
  const double t = distance_mm / scales.length_mm();
  const Snapshot end =
      solved(pulse.problem(Route::coupled_dispersionless, pulse.pieces(-1500 - t, 1500)),
             {.scheme = "collocation", .tolerance = 1e-7 * pulse.peak()}, t);
  return [=](double delay) { return scales.field(end.branches(scales.x(delay, t)).at(0).q[0]); };
}

/// The mean over delays of delay^power, weighted by the field's square.
double moment(const std::function<double(double)>& field, int power) {
  double sum = 0;
  double whole = 0;
  for (int delay = -900; delay <= 900; ++delay) {
    whole += std::pow(field(delay), 2);
    sum += std::pow(field(delay), 2) * std::pow(delay, power);
  }
  return sum / whole;
}

// The values are from the py-fmas package, in physical units.
TEST(Laboratory, APulseOf35FemtosecondsHasItsKnownFieldAfter10Millimetres) {
  const double amplitude = std::sqrt(3e11);
  const auto field = propagated(
      [&](double delay) { return amplitude / std::cosh(2 * std::asinh(1) * delay / 35); }, 10);
  for (const auto& [delay, known] : std::map<double, double>{{-20, 0.53418},
                                                             {-7, 0.75272},
                                                             {-2, -0.45050},
                                                             {0, 0.95959},
                                                             {1.5, 0.31952},
                                                             {4, -0.89244},
                                                             {11, -0.66268},
                                                             {30, -0.50115}}) {
    EXPECT_NEAR(field(delay) / amplitude, known, 3e-5) << delay;
  }
}

TEST(Laboratory, ASechAtTheSolitonIntensityKeepsItsWidth) {
  const double intensity = Scales(medium).soliton_w_per_cm2(50);
  EXPECT_NEAR(intensity,
              1e-4 * 299'792'458 * 1e-25 / (2.7e-20 * carrier_per_fs * 1e15 * 50e-15 * 50e-15), 1);
  const auto spread = [&](double share) {
    return moment(
        propagated(
            [&](double delay) { return std::sqrt(share * intensity) / std::cosh(delay / 50); }, 40),
        2);
  };
  const double at_start = std::pow(50 * std::numbers::pi, 2) / 12;
  EXPECT_NEAR(spread(1) / at_start, 1, 0.01);
  EXPECT_GT(spread(0.5) / at_start, 1.4);
}

TEST(Laboratory, AWeakGaussianBroadensWithItsHighFrequenciesFirst) {
  const auto field =
      propagated([](double delay) { return 100 * std::exp(-delay * delay / (2 * 60 * 60)); }, 50);
  EXPECT_NEAR(std::sqrt(2 * moment(field, 2)) / 60, std::hypot(1, 50 * 100.0 / (60 * 60)), 3e-3);
  const auto crossings = [&](int from) {
    int count = 0;
    for (int delay = from; delay < from + 250; ++delay)
      count += field(delay) * field(delay + 1) < 0 ? 1 : 0;
    return count;
  };
  EXPECT_GT(crossings(-250), crossings(0));
  // The mean delay is z beta3 / 2 times the mean square of the detuning.
  EXPECT_NEAR(moment(field, 1) / (50 * Scales(medium).third_order_fs3_per_mm() / (4 * 60 * 60)), 1,
              0.01);
}

TEST(Laboratory, ConvertsWavenumbersAndRefusesNormalDispersion) {
  EXPECT_NEAR(Scales(medium).wavelength_um(4), 0.5, 1e-14);
  EXPECT_NEAR(Scales(medium).frequency_thz(2), 299.792458, 1e-11);
  EXPECT_THAT([] { Scales({0.8, 36, 2.7e-20}); },
              testing::ThrowsMessage<InvalidArgument>(testing::HasSubstr("anomalous")));
}

}  // namespace
}  // namespace shortpulse::test
