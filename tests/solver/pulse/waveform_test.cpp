#include <numbers>
#include <shortpulse/fourier.hpp>

#include "support.hpp"

namespace shortpulse::test {
namespace {

using std::numbers::pi;

Snapshot start_of(const char* name, const std::function<Components(double)>& shape, double half) {
  return solve(Pulse(equation(name), shape, -half, half), {.times = {0}, .accuracy = 1e-10})
      .snapshots[0];
}

// Over x = y - 2 (1 + tanh y) the loop u = 2 sech y has |x + 2| = |acosh(2 / u) - sqrt(4 - u^2)|.
TEST(Profile, HasEveryBranchOfALoopAndItsExtent) {
  const Snapshot now =
      solve(named("sp_loop"), {.times = {0}, .accuracy = 1e-11, .domain = {-60, 60}}).snapshots[0];
  const std::vector<double> places = Mesh::uniform(-4.003, 0, 400).edges();
  std::vector<int> counts(places.size());
  now.branches(places, [&](std::size_t i, const Point& point) {
    const double u = point.q[0];
    EXPECT_NEAR(std::abs(places[i] + 2), std::abs(std::acosh(2 / u) - std::sqrt(4 - u * u)), 1e-8);
    ++counts[i];
  });
  const double tangent = std::numbers::sqrt2 - std::acosh(std::numbers::sqrt2);
  for (std::size_t i = 0; i < places.size(); ++i)
    EXPECT_EQ(counts[i], std::abs(places[i] + 2) < tangent ? 3 : 1) << places[i];
  EXPECT_TRUE(now.is_folded());
  EXPECT_TRUE(waveform(now).envelope.empty());
  // It falls to 1e-4 of its peak at |y| = 9.9.
  const Interval extent = now.extent(1e-4);
  EXPECT_THAT((std::array{-extent.left, extent.right}),
              testing::Each(testing::AllOf(testing::Gt(10), testing::Lt(19))));
}

TEST(Waveform, OfAPacketIsItsGaussianForRealAndComplexFields) {
  const auto packet = [](double x) {
    const double size = 0.01 * std::exp(-std::pow((x - 1) / 3, 2));
    return Components{size * std::cos(5 * x), size * std::sin(5 * x)};
  };
  for (const Waveform& wave :
       {waveform(start_of("sp", packet, 20)), waveform(start_of("complex-sp", packet, 20)),
        waveform(Pulse(equation("sp"), packet, -20, 20))}) {
    EXPECT_TRUE(wave.is_resolved);
    EXPECT_NEAR(wave.peak, 0.01, 1e-8);
    EXPECT_NEAR(wave.width, 3 * std::sqrt(2 * std::log(2)), 1e-5);
    for (std::size_t i = 0; i < wave.x.size(); ++i)
      ASSERT_NEAR(wave.envelope[i], std::hypot(packet(wave.x[i])[0], packet(wave.x[i])[1]), 1e-7);
    const double area = 0.03 * std::sqrt(pi) / (wave.k[0] < 0 ? 1 : 2);
    for (std::size_t i = 0; i < wave.k.size(); ++i) {
      const double detuning = wave.k[i] - 5;
      const Complex known = std::polar(area * std::exp(-2.25 * detuning * detuning), -detuning);
      ASSERT_LT(std::abs(wave.spectrum[i] - known), 1e-6) << wave.k[i];
    }
  }
}

TEST(Waveform, OfASecondFieldIsThatOfTheSameFieldAlone) {
  const auto first = [](double x) { return std::polar(0.2 * std::exp(-x * x), 3 * x); };
  const auto second = [](double x) { return std::polar(0.1 / std::cosh(3 * x - 1), 1 - 5 * x); };
  const auto alone = [&](double x) { return Components{second(x).real(), second(x).imag()}; };
  for (const bool complex : {false, true}) {
    const auto both = [&](double x) {
      return complex ? Components{first(x).real(), first(x).imag(), alone(x)[0], alone(x)[1]}
                     : Components{first(x).real(), alone(x)[0]};
    };
    const char* name = complex ? "coupled-complex-sp" : "coupled-sp";
    const Waveform known = waveform(Pulse(equation(complex ? "complex-sp" : "sp"), alone, -9, 9));
    for (const Waveform& wave : {waveform(start_of(name, both, 9), {.field = 1}),
                                 waveform(Pulse(equation(name), both, -9, 9), {.field = 1})}) {
      EXPECT_NEAR(wave.peak, known.peak, 1e-6) << name;
      EXPECT_NEAR(wave.width, known.width, 1e-5) << name;
    }
  }
}

// The Hilbert transform of exp(-x^2) is Dawson's function times 2 / sqrt(pi); at 2 that is
// 0.3013404.
TEST(Waveform, IsRightForAPulseWhoseMeanIsNotZero) {
  const Snapshot now = start_of("sp", [](double x) { return Components{std::exp(-x * x)}; }, 7);
  const Waveform wave = waveform(now, {.step = 0.125});
  const auto at_two = std::ranges::find(wave.x, 2.0) - wave.x.begin();
  EXPECT_NEAR(wave.envelope.at(at_two), std::hypot(std::exp(-4), 2 * 0.3013404 / std::sqrt(pi)),
              1e-5);
}

// The second hump is just over half as intense as the first, and no sample of it is.
TEST(Waveform, FindsThePeakAndTheOutermostEdgesBetweenItsSamples) {
  const double second = std::sqrt(0.505);
  const auto humps = [=](double x) {
    return Components{std::exp(-x * x / 2), second * std::exp(-std::pow(x - 12, 2) / 2)};
  };
  for (const double origin : {0.13, 0.2, 0.27}) {
    const Waveform wave =
        waveform(Pulse(equation("complex-sp"), humps, -9, 21), {.step = 0.4, .origin = origin});
    EXPECT_NEAR(std::remainder(wave.x.front() - origin, 0.4), 0, 1e-12);
    EXPECT_NEAR(wave.peak, 1, 1e-4);
    EXPECT_NEAR(wave.width, std::sqrt(std::log(2)) + 12 + std::sqrt(std::log(1.01)), 2e-3);
  }
}

TEST(Waveform, OfAPeriodicWaveHasItsAmplitudeEverywhereAndOneLine) {
  const auto at = [](double y, double /*s*/) {
    return Point{.x = y, .q = {0.3 * std::cos(3 * y)}};
  };
  Snapshot now = snapshot_of({equation("sp"), at}, {1, 1 + 2 * pi}, 0);
  now.periodic = true;
  const Waveform wave = waveform(now, {.step = 0.1});
  EXPECT_EQ(wave.x.size(), 64);
  EXPECT_THAT(wave.envelope, testing::Each(testing::DoubleNear(0.3, 1e-12)));
  EXPECT_NEAR(wave.k.at(3), 3, 1e-12);
  EXPECT_NEAR(std::abs(wave.spectrum.at(3) - 0.3 * pi), 0, 1e-12);
}

TEST(Waveform, FadesAFifthOfTheWayFromACutAndSaysHowMuchWasThere) {
  const auto at = [](double y, double /*s*/) { return Point{.x = y, .q = {2 / std::cosh(y)}}; };
  const Solution hump{equation("sp"), at};
  EXPECT_NEAR(waveform(snapshot_of(hump, {-5, 20}, 1)).left_out, 1 / std::cosh(4), 2e-3);
  EXPECT_EQ(waveform(snapshot_of(hump, {-20, 20}, 1)).left_out, 1e-5);
  EXPECT_NEAR(fade(0), 0, 1e-10);
  EXPECT_NEAR(fade(0.6), 0.8984541, 1e-7);
  EXPECT_NEAR(fade(1), 1, 1e-10);
}

TEST(Waveform, SaysWhenItsSamplesDoNotResolveTheField) {
  const Snapshot now =
      start_of("sp", [](double x) { return Components{std::tanh(300 * x) * std::exp(-x * x)}; }, 7);
  EXPECT_FALSE(waveform(now, {.most_samples = 1024}).is_resolved);
  EXPECT_TRUE(waveform(now).is_resolved);
  EXPECT_THROW(waveform(now, {.field = 1}), InvalidArgument);
}

}  // namespace
}  // namespace shortpulse::test
