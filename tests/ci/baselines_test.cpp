// A baseline's time means nothing unless its answer is right.
#include "baselines/baselines.hpp"

#include <gtest/gtest.h>

#include "workloads.hpp"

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

TEST(Baselines, SparseLuHasTheErrorOfOurSchemes) {
  for (const int degree : {2, 8})
    expect_our_error(*baselines::sparse_lu(50, degree, false), "h1", 50, degree);
  expect_our_error(*baselines::sparse_lu(50, 2, true), "integration", 50, 2);
}

TEST(Baselines, ScalarLoopsHaveTheErrorOfOurScheme) {
  for (const int degree : {1, 2, 3, 8})
    expect_our_error(*baselines::scalar_loops(50, degree), "h1", 50, degree);
}

#ifdef SHORTPULSE_HAVE_FFTW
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
#endif

}  // namespace
}  // namespace workloads
