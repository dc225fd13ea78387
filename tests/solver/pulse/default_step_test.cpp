#include <random>

#include "support.hpp"

namespace shortpulse::test {
namespace {

double largest(const Field& field) {
  double most = 0;
  for (std::size_t j = 0; j < field.mesh().cells(); ++j) {
    for (const double xi : {-1.0, -0.5, 0.0, 0.5, 1.0})
      most = std::max(most, std::abs(field.at(j, xi)));
  }
  return most;
}

struct Drawn {
  Problem problem;
  Method method;
  double end;
};

/// A tall or a weak pulse, with a mean or without, at the right end of a domain 10 to 2,000 long.
Drawn draw_a_run(std::mt19937& random) {
  const auto share = [&] { return static_cast<double>(random()) / 0x1p32; };
  const auto names = schemes_that([](const Scheme& one) { return one.is_smooth; });
  const Method method{.scheme = names[random() % names.size()],
                      .degree = static_cast<int>(2 + random() % 7)};
  const Route route = scheme(method.scheme).route;
  const double length = 10 * std::pow(200, share());
  const double height = route == Route::direct ? 0.05 : 1e-3 * std::pow(1e3, share());
  const bool periodic = route == Route::direct || (scheme(method.scheme).periodic && share() < 0.3);
  const double mean = !periodic && share() < 0.5 ? 1 : 0;
  const auto shape = [=](double x) {
    return Components{height * (mean + 1 - 2 * x * x) * std::exp(-x * x)};
  };
  const auto cells = static_cast<std::size_t>(length * (1 + 4.0 / method.degree));
  Problem problem =
      Pulse(equation("sp"), shape, 5 - length, 5).problem(route, 5 - length, 5, cells);
  problem.periodic = periodic;
  return {problem, method, std::min(0.1 + share(), 200 / length)};
}

TEST(DefaultStep, KeepsEachIntegratorNearTheAdaptiveRun) {
  std::mt19937 random(39);
  for (int draw = 0; draw < 60; ++draw) {
    auto [problem, method, end] = draw_a_run(random);
    const Snapshot adaptive = solved(problem, method, end);
    const double peak = largest(adaptive.q[0]);
    for (const auto integrator :
         {Integrator::rk4, Integrator::fehlberg, Integrator::conservative}) {
      method.integrator = integrator;
      EXPECT_LT(largest(solved(problem, method, end).q[0].add(-1, adaptive.q[0])), 2e-3 * peak)
          << "draw " << draw << ": " << method.scheme << " P" << method.degree << " on "
          << problem.mesh.length() << " by integrator " << static_cast<int>(integrator);
    }
  }
}

TEST(DefaultStep, IsATenthOfACellWhereThatServes) {
  const Simulation run(problem_of(named("sp_loop"), -10, 10, 40), paper_method("h1"));
  EXPECT_NEAR(run.method().step, 0.05, 1e-15);
  EXPECT_EQ(run.statistics().rhs_evaluations, 0);
}

// The loop is 40 high and turns at that rate, so a tenth of a cell is far too long a step.
TEST(DefaultStep, FollowsATallPulse) {
  const Solution tall = soliton(equation("sp"), {{0.05}, {80}});
  const Snapshot end = solved(problem_of(tall, -60, 40, 20), paper_method("integration", 6), 1);
  EXPECT_LT(errors(end, tall).at("u").linf, 40 * 1e-3);
}

// H0's flux through the ends grows as the fourth power of the height, and its round-off with it.
TEST(DefaultStep, TheConservativeIntegratorConvergesOnATallWave) {
  const Solution tall = soliton(equation("complex-modified-sp"), {{{0.01, 0.03}}, {20}});
  const Method method{.scheme = "h1-central", .degree = 6, .integrator = Integrator::conservative};
  EXPECT_LT(errors(solved(problem_of(tall, -180, 180, 48), method, 0.05), tall).at("u").linf, 1e-3);
}

TEST(Growth, ARunThatHasBlownUpThrowsAndAPulseThatCompressesDoesNot) {
  SolveRequest request{.times = {0.5},
                       .accuracy = {},
                       .domain = {-400, 7},
                       .method = paper_method("integration", 8),
                       .cells = 400};
  request.method.step = 0.1;
  EXPECT_THAT([&] { solve(hat(1), request); },
              testing::ThrowsMessage<Breakdown>(testing::HasSubstr("blown up")));

  // Its parts meet at t = 1200, since a wave of wavenumber k travels left at the speed 1 / k^2.
  const auto chirp = [](double x) {
    const double phase = 2 * std::sqrt(1200 * (x + 40));
    return Components{1e-3 * std::exp(-x * x / 200) * std::cos(phase)};
  };
  const SolveResult run =
      solve(Pulse(equation("sp"), chirp, -39, 39), {.times = {1200},
                                                    .accuracy = {},
                                                    .domain = {-70, 39},
                                                    .method = paper_method("integration", 5),
                                                    .cells = 300});
  EXPECT_GT(largest(run.snapshots.back().q[0]), 2e-3);
}

}  // namespace
}  // namespace shortpulse::test
