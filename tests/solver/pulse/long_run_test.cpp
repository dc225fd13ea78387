// The estimate on pulses that have no exact solution, against one run at a far tighter tolerance.
#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <shortpulse/shortpulse.hpp>

namespace shortpulse {
namespace {

/// The error over its estimate. The tight run has no horizon, and next to no shortcuts.
double share_of_estimate(const Pulse& pulse, double end, double accuracy) {
  const SolveRequest request{.times = {end},
                             .accuracy = accuracy,
                             .domain = {pulse.left() - end, pulse.right()},
                             .method = {.scheme = "collocation"}};
  const SolveResult run = solve(pulse, request);
  EXPECT_TRUE(run.is_accurate()) << run.shortfall;
  Simulation tight(problem_for(pulse, request, 0), {.scheme = "collocation", .tolerance = 1e-13});
  tight.advance_to(end);
  return distance(run.snapshots.back(), tight.snapshot(), {}) / run.error_estimate;
}

TEST(LongRun, TheEstimateCoversTheErrorOfRandomPulsesOfEveryEquation) {
  std::mt19937 random(21);  // NOLINT(cert-msc32-c, cert-msc51-cpp)
  const auto between = [&](double low, double high) {
    return std::lerp(low, high, static_cast<double>(random()) / std::mt19937::max());
  };
  double worst = 0;
  for (const Equation& each : equations()) {
    for (const double accuracy : {1e-4, 1e-6, 1e-8}) {
      const double height = between(0.02, 0.12);
      const double width = between(2, 6);
      const double carrier = between(1, 2);
      const double chirp = between(-0.02, 0.02);
      const double end = between(100, 300);
      const auto shape = [&](double x) {
        Components q{};
        for (std::size_t a = 0; a < each.components(); ++a) {
          q[a] = height * std::exp(-x * x / (width * width)) *
                 std::cos((carrier + chirp * x) * x + 0.4 * static_cast<double>(a));
        }
        return q;
      };
      const double share = share_of_estimate({each, shape, -6 * width, 6 * width}, end, accuracy);
      EXPECT_LT(share, 1) << each.name << " at " << accuracy;
      worst = std::max(worst, share);
    }
  }
  RecordProperty("worst", std::to_string(worst));
}

TEST(LongRun, TheEstimateCoversTheErrorOfManyCyclesAndOfAPulseThatFolds) {
  const auto weak = [](double x) { return Components{0.08 * std::cos(x) / std::cosh(0.05 * x)}; };
  const auto hat = [](double x) { return Components{2 * (1 - 2 * x * x) * std::exp(-x * x)}; };
  const double worst = std::max(share_of_estimate({equation("sp"), weak, -500, 500}, 600, 1e-6),
                                share_of_estimate({equation("sp"), hat, -7, 7}, 200, 1e-6));
  EXPECT_LT(worst, 1);
  RecordProperty("worst", std::to_string(worst));
}

}  // namespace
}  // namespace shortpulse
