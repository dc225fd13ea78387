#include <numeric>

#include "pulse/data/fit.hpp"
#include "support.hpp"

namespace shortpulse::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Pulses, AWavePacketMatchesAFourierSolverOnEveryRoute) {
  const Pulse packet(
      equation("sp"),
      [](double x) { return Components{0.2 * std::exp(-x * x / 9) * std::sin(3 * x)}; }, -30, 20);
  for (const char* name : {"integration", "h0", "sg-integration"}) {
    const Snapshot end = solved(packet.problem(scheme(name).route, -30, 20, 251),
                                {.scheme = name, .degree = 10, .tolerance = 1e-12}, 5);
    for (const auto& [x, u] : {std::pair{-4, -0.0462165601},
                               {-2, -0.1578434524},
                               {-1, 0.1944074402},
                               {0, -0.1867993595},
                               {2, -0.0885598747}}) {
      EXPECT_NEAR(end.branches(x).at(0).q[0], u, 2e-10) << name << " at " << x;
    }
  }
}

TEST(Pulses, FoldAtTheKnownTimes) {
  for (const char* name : {"integration", "sg-integration"}) {
    const auto fold = [&](double amplitude, double end) {
      const Problem problem = hat(amplitude, {-12, 7}).problem(scheme(name).route, -12, 7, 401);
      return first_fold(problem, {.scheme = name, .degree = 8}, end).value_or(-1);
    };
    EXPECT_NEAR(fold(2, 3), 0.2196694, 1e-7) << name;
    EXPECT_NEAR(fold(1, 3), 1.0300983, 1e-7) << name;
    EXPECT_EQ(fold(1, 1.03), -1) << name;
  }
}

TEST(Pulses, TheModifiedEquationFoldsAtOneTimeOnBothRoutes) {
  const auto fold = [](const char* name) {
    const Problem problem =
        hat(1, {-12, 7}, "modified-sp").problem(scheme(name).route, -12, 7, 601);
    return first_fold(problem, {.scheme = name, .degree = 8}, 3).value_or(NAN);
  };
  EXPECT_NEAR(fold("integration"), fold("sg-integration"), 1e-5);
}

// Each solution is smooth, and is given only as uneven samples in x.
TEST(Pulses, SamplesOfASmoothSolutionFollowItForEachKindOfEquation) {
  using namespace std::complex_literals;
  const ComplexList pair{0.3 + 1.5i, 0.3 - 1.5i};
  const ComplexList one{0.3 + 1.5i};
  const std::vector<Solution> smooth{
      named("fig06a"),
      soliton(equation("coupled-sp"), {pair, {1, 1}, {1. + 1i, 1. - 1i}}),
      soliton(equation("complex-sp"), {one, {1}}),
      soliton(equation("coupled-complex-sp"), {one, {1}, {1i}}),
      soliton(equation("modified-sp"), {pair, {1, 1}}),
      soliton(equation("coupled-modified-sp"), {pair, {1, 1}, {1. + 1i, 1. - 1i}}),
      soliton(equation("complex-modified-sp"), {one, {1}}),
      sg_soliton(equation("novel-coupled-sp"), {pair, {0.2i, -0.2i}, {0.1, 0.1}})};
  for (const Solution& exact : smooth) {
    const Equation& family = exact.equation;
    std::vector<double> x;
    Matrix samples(family.components());
    const Mesh grid = Mesh::uniform(-40, 100, 2800);
    for (const double y : grid.edges()) {
      const Point point = exact.at(y, 0);
      x.push_back(point.x);
      for (std::size_t a = 0; a < samples.size(); ++a) samples[a].push_back(point.q[a]);
    }
    const Pulse pulse(family, x, samples);
    for (const char* name : {"integration", "sg-integration"}) {
      if (!family.has(scheme(name).route)) continue;
      const Snapshot end = solved(pulse.problem(scheme(name).route, -39, x.back(), 301),
                                  {.scheme = name, .degree = 9}, 2);
      for (const double y : {-6.0, -2.3, 0.4, 3.1}) {
        const Point point = exact.at(y, 2);
        EXPECT_NEAR(end.branches(point.x).at(0).q[0], point.q[0], 1e-7)
            << family.name << " " << name;
      }
    }
  }
}

TEST(Pulses, TheModifiedFamiliesStartWithKEqualToOne) {
  for (const char* name : {"modified-sp", "complex-modified-sp", "defocusing-modified-sp"}) {
    const Snapshot start =
        solved(hat(0.3, {-12, 7}, name).problem(Route::coupled_dispersionless, -12, 7, 201),
               {.degree = 10}, 0);
    for (const double y : {-1.3, 0.2, 0.9}) {
      const Point p = start.at(y);
      EXPECT_NEAR(std::pow(2 * p.rho - 1, 2) + 4 * start.equation.pair(p.q_y, p.q_y), 1, 1e-9)
          << name;
    }
  }
  EXPECT_THAT(
      [] {
        (void)hat(1, {-12, 7}, "defocusing-modified-sp")
            .problem(Route::coupled_dispersionless, -12, 7, 9);
      },
      ThrowsMessage<InvalidArgument>(HasSubstr("too steep")));
}

TEST(Pulses, E0NeedsZeroMean) {
  const Pulse lifted(
      equation("sp"), [](double x) { return Components{0.25 + std::sin(x)}; }, 0,
      2 * std::acos(-1));
  EXPECT_THAT(
      [&] { Simulation(lifted.problem(Route::direct, 0, lifted.right(), 20), {.scheme = "e0"}); },
      ThrowsMessage<InvalidArgument>(HasSubstr("mean is 0.25")));
}

TEST(Pulses, TheUncertaintyShowsCoarseAndNoisySamples) {
  const auto uncertainty = [](std::size_t count, double noise) {
    const std::vector<double> x = Mesh::uniform(-6, 6, count).edges();
    std::vector<double> u = x;
    for (double& at : u) at = std::exp(-at * at) + noise * std::sin(1e4 * at * at);
    return Pulse(equation("sp"), x, {u}).uncertainty();
  };
  EXPECT_LT(uncertainty(400, 0), 1e-12);
  EXPECT_GT(uncertainty(20, 0), 1e-3);
  EXPECT_GT(uncertainty(400, 1e-5), 1e-5);
}

TEST(Pulses, KnowTheirSizeTheirScaleAndHowFarTheyReach) {
  const Pulse train(
      equation("sp"),
      [](double x) { return Components{0.02 * std::cos(2 * x) / std::cosh(x / 10)}; }, -300, 300);
  EXPECT_NEAR(train.peak(), 0.02, 1e-12);
  EXPECT_NEAR(train.wavenumber(), 2, 0.02);
  EXPECT_NEAR(train.scaled(-3)(0.4)[0], -3 * train(0.4)[0], 1e-16);
  // All but 1e-6 of the energy lies above k = 2 - ln(1e6) / (10 pi) = 1.56, and travels at 1 / k^2.
  EXPECT_NEAR((-300 - train.reach(1000, 1e-6)) / (1000 / (1.56 * 1.56)), 1.25, 0.15);
}

TEST(Pulses, AreSupportedWhereTheyAreOverAHundredMillionthOfTheirPeakOrMoreIfNeedBe) {
  const auto shape = [](double x) { return Components{-100 * std::exp(-std::abs(x - 50))}; };
  for (const auto& [accuracy, share] : {std::pair{1.0, 1e-8}, {1e-6, 1e-12}, {1e-16, 1e-15}}) {
    const Interval found = support_of(shape, accuracy, {50}).value();
    // The places are 6% apart, and it takes three more than it needs.
    EXPECT_THAT((std::array{found.left - 50, 50 - found.right}),
                testing::Each(testing::AllOf(testing::Lt(1.12 * std::log(share)),
                                             testing::Gt(1.19 * std::log(share)))));
  }
  const Interval step =
      support_of([](double x) { return Components{x < 1 ? 1.0 : 0.0}; }, 1e-6).value();
  EXPECT_EQ(step.left, -HUGE_VAL);
  EXPECT_NEAR(step.right, 1.15, 0.05);
  EXPECT_FALSE(support_of([](double /*x*/) { return Components{}; }, 1e-6));
}

TEST(Pulses, GetADomainThatKeepsAllButTheAccuracyOrTheNoiseOrWhatALongRunCannotAfford) {
  const Pulse pulse = hat(0.5, {-12, 7});
  EXPECT_EQ(pulse.left_end(1, 1e-5), pulse.reach(1, 1e-5));
  EXPECT_EQ(pulse.left_end(1, 1e-6, pulse.peak() / 64), pulse.reach(1, 1.0 / 4096));
  EXPECT_EQ(pulse.left_end(1, 0.1), pulse.reach(1, 1e-3));
  const auto cost = [&](double end) { return (-12 - pulse.left_end(end, 1e-6)) * end; };
  EXPECT_THAT(cost(1000), testing::AllOf(testing::Gt(5e6), testing::Lt(1e7)));
  EXPECT_THAT(cost(1e4), testing::AllOf(testing::Gt(1.5e8), testing::Lt(3e8)));
  // A loop of height h travels at h^2 / 4, and is given four times that room.
  EXPECT_NEAR(pulse.reach(1, 1e-3) - hat(10, {-12, 7}).reach(1, 1e-3), 100 - 0.25, 1e-6);
}

TEST(Pulses, DenseRoundedSamplesAreThinnedEvenlyFromEndToEnd) {
  const std::vector<double> x = Mesh::uniform(-2, 2, 4096).edges();
  std::vector<double> u(x.size());
  std::ranges::transform(x, u.begin(),
                         [](double at) { return std::round(1e4 * std::sin(at)) / 1e4; });
  const Pulse thin = detail::thinned(Pulse(equation("sp"), x, {u})).pulse;
  EXPECT_EQ(thin.left(), -2);
  EXPECT_EQ(thin.right(), 2);
  EXPECT_LE(thin.pieces(-2, 2).cells(), 256);
  for (const double at : x) ASSERT_NEAR(thin(at)[0], std::sin(at), 3e-4) << at;
}

TEST(Pulses, SamplesOfAPeriodAreInterpolatedAroundItIfTheyAreWithinThreeSpacingsOfIt) {
  const double turn = 2 * std::acos(-1);
  for (const int count : {41, 40, 39, 37}) {
    std::vector<double> x = Mesh::uniform(1, 1 + turn, 40).edges();
    x.resize(count);
    std::vector<double> u(x.size());
    std::ranges::transform(x, u.begin(), [](double at) { return std::sin(at); });
    const Pulse around = Pulse(equation("sp"), x, {u}).wrapped({1, 1 + turn});
    for (const double at : {0.9, 0.95 + turn, 1.1 + turn})
      EXPECT_NEAR(around(at)[0], count > 37 ? std::sin(at) : 0, 1e-9) << count;
  }
}

TEST(Pulses, CanBeContinuedWithoutAJump) {
  const Pulse longer =
      Pulse(equation("sp"), [](double x) { return Components{2 + x}; }, 0, 1).continued(4);
  for (const auto& [x, u] : {std::pair{-4.0, 0.0},
                             {-3, 2 * 53.0 / 512},
                             {-2, 1},
                             {-1e-5, 2},
                             {0.5, 2.5},
                             {1 + 1e-5, 3},
                             {3, 1.5},
                             {5, 0}}) {
    EXPECT_NEAR(longer(x)[0], u, 1e-12) << x;
  }
}

TEST(Accuracy, TheDistanceCountsXByTheSlopeAndProbesOnEachBranch) {
  const auto line = [](double slope, double shift) {
    const Mesh mesh = Mesh::uniform(0, 1, 2);
    const auto field = [&](double at_zero, double rate) {
      return Field::project(mesh, 1, [=](double y) { return at_zero + rate * y; });
    };
    return Snapshot{equation("sp"),   0, field(shift, 1), field(1, 0), {field(0, slope)},
                    {field(slope, 0)}};
  };
  for (const auto& [slope, counted] : {std::pair{0.1, 1.0}, {7, 7}, {50, 20}}) {
    EXPECT_NEAR(distance(line(slope, 1e-3), line(slope, 0)), counted * 1e-3, 1e-10);
  }
  EXPECT_NEAR(distance(line(50, 1e-3), line(50, 0), {0.4}), 0.05, 1e-10);
}

TEST(Accuracy, TheTrueErrorIsWithinTheEstimateAndTheRequest) {
  const auto problem = [](std::size_t cells) { return problem_of(named("fig03"), -30, 40, cells); };
  for (const double accuracy : {1e-3, 1e-6, 1e-9}) {
    const SolveRequest request{.times = {6}, .accuracy = accuracy, .method = {"integration"}};
    const SolveResult found = CheckedSolve(problem, request).finish();
    EXPECT_LE(found.error_estimate, accuracy);
    EXPECT_LE(errors(found.snapshots[0], named("fig03")).at("u").linf, found.error_estimate);
  }
}

// Every other mode of such a pulse is zero, in the fit and in the starting mesh alike.
TEST(Pulses, AreResolvedWhenEvenOrOddAboutTheCentreOfACell) {
  for (const int power : {0, 1}) {
    for (const double centre : {100.5, 128.0}) {
      const double width = centre == 128 ? 20 : 0.07;
      const auto shape = [=](double x) {
        return Components{std::pow((x - centre) / width, power) *
                          std::exp(-std::pow((x - centre) / width, 2))};
      };
      const Pulse pulse(equation("sp"), shape, 0, 256);
      const Snapshot start = solved(pulse.problem(Route::coupled_dispersionless, 0, 256, 1),
                                    {.scheme = "collocation", .tolerance = 1e-10}, 0);
      EXPECT_NEAR(pulse(centre + 0.4 * width)[0], shape(centre + 0.4 * width)[0], 1e-12);
      if (centre == 128) {
        EXPECT_NEAR(start.q[0](centre + 8), shape(centre + 8)[0], 1e-9);
      }
    }
  }
}

// In the middle, its four nearest samples are zero.
TEST(Pulses, SamplesOfAPolynomialGiveItBack) {
  const auto quartic = [](double x) { return (x * x - 0.25) * (x * x - 2.25); };
  std::vector<double> x(20);
  std::iota(x.begin(), x.end(), -9.5);
  std::vector<double> u(x.size());
  std::ranges::transform(x, u.begin(), quartic);
  const Pulse pulse(equation("sp"), x, {u});
  for (const double at : {-9.3, -4.2, 0.0, 0.7, 9.1})
    EXPECT_NEAR(pulse(at)[0], quartic(at), 1e-9) << at;
}

TEST(Pulses, TheUncertaintyIsNearTheTrueErrorAndKnowsItsPlace) {
  const auto shape = [](double x) { return std::exp(-x * x) * std::cos(2 * x + 1); };
  for (const auto& [count, gap] :
       {std::pair{40, 0.0}, {80, 0}, {120, 0}, {120, 0.25}, {120, 0.45}, {240, 0.3}}) {
    std::vector<double> x = Mesh::uniform(-6, 6, count).edges();
    std::erase_if(x, [half = gap](double at) { return std::abs(at - 0.5) < half; });
    std::vector<double> u(x.size());
    std::ranges::transform(x, u.begin(), shape);
    const Pulse pulse(equation("sp"), x, {u});
    double error = 0;
    for (int i = -600; i <= 600; ++i)
      error = std::max(error, std::abs(pulse(0.01 * i)[0] - shape(0.01 * i)));
    EXPECT_GT(pulse.uncertainty(), error) << count << " " << gap;
    EXPECT_LT(pulse.uncertainty(), (gap > 0 ? 30 : 3000) * error) << count << " " << gap;
    EXPECT_NEAR(pulse.least_certain(), gap > 0 ? 0.5 : 0, gap > 0 ? gap : 1) << count << " " << gap;
  }
  // One stray sample is missed by its neighbours by just its own size.
  const std::vector<double> x = Mesh::uniform(0, 40, 40).edges();
  std::vector<double> u = x;
  u[17] += 1e-3;
  const Pulse stray(equation("sp"), x, {u});
  EXPECT_NEAR(stray.uncertainty(), 1e-3, 1e-5);
  EXPECT_EQ(stray.least_certain(), 17);
}

TEST(Placement, ThinsSamplesDownToTheirNoiseAndNoFurther) {
  const std::vector<double> x = Mesh::uniform(-7, 7, 20'000).edges();
  const auto placed = [&](const auto& shape) {
    std::vector<double> u(x.size());
    std::ranges::transform(x, u.begin(), shape);
    return place_pulse({equation("sp"), x, {u}}, {.times = {1}, .domain = {-7, 7}});
  };
  const auto cells = [](const Placement& one) { return one.pulse.pieces(-7, 7).cells(); };
  const auto broad = [](double at) { return std::exp(-at * at); };
  const auto with_spike = [&](double at) { return broad(at) + 1e-3 * broad(30 * (at - 2)); };
  EXPECT_EQ(cells(placed(broad)), 20'000);

  const Placement single = placed([&](double at) { return static_cast<float>(broad(at)); });
  const Placement spiked =
      placed([&](double at) { return std::round(1e6 * with_spike(at)) / 1e6; });
  EXPECT_LE(cells(single), 512);
  EXPECT_THAT(cells(spiked), testing::AllOf(testing::Gt(512), testing::Lt(5000)));
  for (const double at : x) {
    ASSERT_NEAR(single.pulse(at)[0], broad(at), single.flaws.front().size) << at;
    ASSERT_NEAR(spiked.pulse(at)[0], with_spike(at), spiked.flaws.front().size) << at;
  }
  EXPECT_LT(spiked.flaws.front().size, 4e-6);
}

}  // namespace
}  // namespace shortpulse::test
