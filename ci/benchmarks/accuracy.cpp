// Time to a given accuracy at t = 10, each method at the fastest setting that a search finds.
// Times include each method's set-up, except for FFTW's planning and the breather's initial values.
#include <map>

#include "baselines/baselines.hpp"
#include "search.hpp"
#include "suite.hpp"

namespace workloads {
namespace {

using Families = std::vector<Family>;

void add_search(const std::string& name, double accuracy,
                const std::function<Families()>& families) {
  // The baselines take seconds, in which noise evens out.
  add_fastest(fmt::format("accuracy/{}/{:.0e}", name, accuracy), families, accuracy)
      ->Repetitions(name.ends_with("sparse-lu") ? 1 : 5);
}

Snapshot solved(const Problem& problem, const Method& method) {
  Simulation simulation(problem, method);
  simulation.advance_to(loop_end);
  return simulation.snapshot();
}

using Posing = std::function<Problem(std::size_t cells)>;
using Judge = std::function<double(const Snapshot&)>;

void add_ours(Families& families, const std::string& mesh, const Posing& pose, const Judge& error,
              const std::string& target) {
  for (const char* scheme : {"integration", "sg-integration"}) {
    for (const int degree : {4, 6, 8, 9, 10, 11, 12}) {
      const auto make = [=](double cells, double tolerance) {
        const Problem problem = pose(static_cast<std::size_t>(cells));
        const Method method{
            .scheme = scheme, .degree = degree, .tolerance = tolerance, .vector_target = target};
        return Setting{fmt::format("{}, P{}, {} {} cells, tolerance {:.1e}", scheme, degree, cells,
                                   mesh, tolerance),
                       [=] { solved(problem, method); }, error(solved(problem, method))};
      };
      families.push_back({ladder(8, 300, 1.1, 8), ladder(1e-4, 1e-12, 0.7), make});
    }
  }
}

Families ours_on_soliton(const std::string& target) {
  Families families;
  const auto l2_error = [](const Snapshot& now) { return errors(now, loop_soliton()).at("u").l2; };
  add_ours(families, "equal", loop_problem, l2_error, target);
  return families;
}

/// The paper's most accurate scheme, integration, with P2 and RK4 at a tenth of a cell.
Families paper_as_read(double accuracy) {
  const auto make = [](double cells, double /*effort*/) {
    const auto run = [=] {
      auto solver = baselines::sparse_lu(static_cast<int>(cells), 2, true);
      solver->run_to(loop_end);
      return solver;
    };
    return Setting{fmt::format("integration, P2, {} cells", cells), run, run()->error()};
  };
  // At fourth order, one coarse run predicts the cells that are needed.
  const double needed = 160 * std::pow(make(160, 0).error / accuracy, 0.25);
  return {{ladder(0.98 * needed, 1.02 * needed, 1.02, 1), {0}, make}};
}

/// The interval outside which the breather stays below `level`, from the start to the end.
std::pair<double, double> support(double m, double level) {
  const double reach = std::log(8 * m / level) / m;
  return {-loop_end - reach, reach};
}

/// Cells that are up to 1 + `boost` times denser along the breather's path than in its tails.
Mesh graded_mesh(double m, double accuracy, double boost, std::size_t cells) {
  const auto [left, right] = support(m, accuracy / 2);
  const Field count = Field::project(Mesh::uniform(left, right, 200), 2, [=](double y) {
                        const double off_path = std::max({0.0, y, -loop_end - y});
                        return 1 + boost * std::exp(-m * off_path / 2);
                      }).antiderivative(0);
  std::vector<double> edges = Mesh::uniform(count(left), 0, cells).edges();
  for (double& edge : edges) edge = count.crossings(edge).front();
  return Mesh(edges);
}

/// Like Fourier, ours holds the whole pulse, gets no boundary data, and is judged in x.
Families ours_on_breather(double m, double accuracy, const std::string& target,
                          const std::vector<double>& boosts) {
  const Solution exact = breather(m);
  const auto error = [=](const Snapshot& now) { return error_in_x(now, exact); };
  Families families;
  for (const double boost : boosts) {
    const auto pose = [=](std::size_t cells) {
      return Problem{exact.equation, graded_mesh(m, accuracy, boost, cells), remembered(exact)};
    };
    add_ours(families, boost == 0 ? "equal" : "graded", pose, error, target);
  }
  return families;
}

Family fourier_in_box(double m, double left, double box) {
  struct Grid {
    std::shared_ptr<baselines::Fourier> solver;
    std::vector<double> start, exact;
  };
  const auto make = [=, grids = std::make_shared<std::map<double, Grid>>()](double points,
                                                                            double steps) {
    Grid& grid = (*grids)[points];
    if (!grid.solver) {
      grid.solver = std::make_shared<baselines::Fourier>(static_cast<int>(points), box);
      const Solution exact = in_x(breather(m));
      for (int i = 0; i < points; ++i) {
        grid.start.push_back(exact.at(left + box * i / points, 0).q[0]);
        grid.exact.push_back(exact.at(left + box * i / points, loop_end).q[0]);
      }
    }
    const auto run = [=] {
      return grid.solver->solve(grid.start, loop_end, static_cast<int>(steps));
    };
    const std::vector<double> u = run();
    double error = 0;
    for (std::size_t i = 0; i < u.size(); ++i) {
      error = std::max(error, std::isfinite(u[i]) ? std::abs(u[i] - grid.exact[i]) : HUGE_VAL);
    }
    return Setting{fmt::format("{} points, box {:.0f}, {} steps", points, box, steps), run, error};
  };
  std::vector<double> sizes;
  for (int scale = 16; scale <= (m < 0.3 ? 256 : 2048); scale *= 2) {
    for (const int factor : {9, 10, 12, 14, 15, 16}) sizes.push_back(scale * factor);
  }
  return {sizes, ladder(10, m < 0.3 ? 1000 : 3000, 1.05, 1), make};
}

Families fourier_on_breather(double m, double accuracy) {
  Families families;
  for (const double level : {2.0, 0.8, 0.3}) {
    // x - y runs from 0 on the left to -8m on the right.
    const auto [left, right] = support(m, level * accuracy);
    families.push_back(fourier_in_box(m, left, right - 8 * m - left));
  }
  return families;
}

}  // namespace

void add_accuracy_benchmarks() {
  add_search("soliton/sparse-lu", 1e-10, [] { return paper_as_read(1e-10); });
  for (const std::string& target : vector_targets()) {
    if (target == "portable" && vector_targets().size() > 1) continue;
    add_search("soliton/" + target, 1e-10, [=] { return ours_on_soliton(target); });
    for (const double m : {0.2, 0.35}) {
      add_search(fmt::format("breather-{}/{}", m, target), 1e-8,
                 [=] { return ours_on_breather(m, 1e-8, target, {0, 4, 8}); });
      add_search(fmt::format("breather-{}/{}-equal-cells", m, target), 1e-8,
                 [=] { return ours_on_breather(m, 1e-8, target, {0}); });
    }
  }
  for (const double m : {0.2, 0.35}) {
    add_search(fmt::format("breather-{}/fourier", m), 1e-8,
               [=] { return fourier_on_breather(m, 1e-8); });
  }
  // The Fourier baseline's curve in the work-precision diagram.
  for (const double accuracy : {1e-2, 1e-4, 1e-6, 1e-8}) {
    add_fastest(
        fmt::format("precision/smooth/fourier/auto/{:.0e}", accuracy),
        [=] { return fourier_on_breather(smooth_breather, accuracy); }, accuracy);
  }
}

}  // namespace workloads
