// A baseline's time means nothing unless its answer is right.
#include "baselines/baselines.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <random>

#include "long_runs.hpp"
#include "process.hpp"

namespace workloads {
namespace {

void expect_our_error(baselines::SolitonRun& baseline, const char* scheme, int cells, int degree) {
  Simulation ours(loop_problem(cells),
                  {.scheme = scheme, .degree = degree, .integrator = Integrator::rk4});
  ours.advance_to(10);
  baseline.run_to(10);
  EXPECT_NEAR(baseline.error() / errors(ours.snapshot(), loop_soliton()).at("u").l2, 1, 1e-3)
      << scheme << " P" << degree;
}

TEST(Command, PeakMemoryIsTheCommandsAndNotItsParents) {
  const std::vector<char> ballast(150'000'000, 1);
  const Command holder{{"/bin/dd", "if=/dev/zero", "of=/dev/null", "bs=50MB", "count=1"}, "A=B"};
  EXPECT_NEAR(holder.peak_megabytes(), 52, 2) << ballast.back();
  EXPECT_THROW((void)(Command{{"/bin/false"}, "A=B"}).peak_megabytes(), std::runtime_error);
}

// The baselines are built for this processor, as a user's program may be.
TEST(Baselines, TheirEigenDoesNotMixWithTheLibrarys) {
  const auto baseline = baselines::sparse_lu(50, 2, false);
  Simulation plain(loop_problem(50),
                   {.scheme = "h1", .integrator = Integrator::rk4, .plain = true});
  plain.advance_to(10);
  baseline->run_to(10);
  EXPECT_NEAR(baseline->error() / errors(plain.snapshot(), loop_soliton()).at("u").l2, 1, 1e-3);
}

TEST(Baselines, SparseLuHasTheErrorOfOurSchemes) {
  for (const int degree : {2, 8})
    expect_our_error(*baselines::sparse_lu(50, degree, false), "h1", 50, degree);
  expect_our_error(*baselines::sparse_lu(50, 2, true), "integration", 50, 2);
}

TEST(Baselines, ScalarLoopsHaveTheErrorOfOurScheme) {
  for (const int degree : {1, 2, 3, 8})
    expect_our_error(*baselines::scalar_loops(50, degree), "h1", 50, degree);
}

TEST(Baselines, FourierFollowsTheBreather) {
  const Solution exact = in_x(breather(0.2));
  const Mesh grid = Mesh::uniform(-120, 110, 2048);
  std::vector<double> start(grid.cells());
  for (std::size_t i = 0; i < start.size(); ++i) start[i] = exact.at(grid.edges()[i], 0).q[0];
  const std::vector<double> end = baselines::Fourier(2048, grid.length()).solve(start, 10, 400);
  for (std::size_t i = 0; i < end.size(); ++i) {
    ASSERT_NEAR(end[i], exact.at(grid.edges()[i], 10).q[0], 1e-8) << i;
  }
}

#ifdef SHORTPULSE_PROGRAM
TEST(Baselines, CompareFindsThatFourierIsOfOrderFourInTime) {
  const std::string folder = testing::TempDir() + "shortpulse-fourier-" + std::to_string(getpid());
  std::filesystem::create_directories(folder);
  std::ofstream(folder + "/case.toml")
      << "equation = 'sp'\nmesh.domain = [-100, 60]\ntime.end = 4\n"
         "initial.u = '0.2*exp(-(x/6)^2)*sin(2*x)'\n";
  const Mesh grid = Mesh::uniform(-100, 60, 2048);
  std::vector<double> start(grid.cells());
  std::ranges::transform(std::span(grid.edges()).first(start.size()), start.begin(),
                         [](double x) { return 0.2 * std::exp(-x * x / 36) * std::sin(2 * x); });
  for (const int steps : {8, 16}) {
    const auto end = baselines::Fourier(2048, grid.length()).solve(start, 4, steps);
    std::ofstream file(fmt::format("{}/{}.csv", folder, steps));
    for (std::size_t i = 0; i < end.size(); ++i)
      file << fmt::format("{},{}\n", grid.edges()[i], end[i]);
  }
  const auto passes = [&](double order) {
    const std::string command = fmt::format(
        "cd '{}' && '{}' compare case.toml 8.csv 16.csv --no-plots --sizes 0.5,0.25 --within 1e-5 "
        "--order {}",
        folder, SHORTPULSE_PROGRAM, order);
    return std::system(command.c_str()) == 0;  // NOLINT(cert-env33-c, concurrency-mt-unsafe)
  };
  EXPECT_TRUE(passes(4.25));  // each allows 0.35, so the order is between 3.9 and 4.1
  EXPECT_FALSE(passes(4.45));
  std::filesystem::remove_all(folder);
}
#endif

// The box holds every wave that matters, so the two solve the same problem.
TEST(Baselines, TheEstimateCoversTheDistanceFromFourierOnRandomPulses) {
  std::mt19937 random(5);  // NOLINT(cert-msc32-c, cert-msc51-cpp)
  const auto between = [&](double low, double high) {
    return std::lerp(low, high, static_cast<double>(random()) / std::mt19937::max());
  };
  const Mesh grid = Mesh::uniform(-900, 124, 8192);
  baselines::Fourier fourier(8192, grid.length());
  double worst = 0;
  for (const double accuracy : {1e-4, 1e-5, 1e-6, 1e-7}) {
    const double height = between(0.03, 0.12);
    const double width = between(8, 18);
    const double carrier = between(1, 1.5);
    const double end = between(100, 300);
    const auto u = [&](double x) {
      return Components{height * std::exp(-x * x / (width * width)) * std::sin(carrier * x)};
    };
    std::vector<double> values(grid.cells());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = u(grid.edges()[i])[0];
    values = fourier.solve(values, end, static_cast<int>(30 * end));
    const SolveResult run = solve(Pulse(equation("sp"), u, -124, 124),
                                  {.times = {end}, .accuracy = accuracy, .domain = {-900, 124}});
    EXPECT_TRUE(run.is_accurate());
    run.snapshots[0].branches(
        std::span(grid.edges()).first(values.size()), [&](std::size_t i, const Point& point) {
          worst = std::max(worst, std::abs(point.q[0] - values[i]) / run.error_estimate);
        });
  }
  EXPECT_GT(worst, 0);
  EXPECT_LT(worst, 1);
  RecordProperty("worst", std::to_string(worst));
}

}  // namespace
}  // namespace workloads
