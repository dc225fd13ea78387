// The points of the work-precision diagrams: each scheme's error and time to t = 10, at several
// degrees on a ladder of equal meshes, and collocation on the mesh that it chooses. The domain
// holds the whole pulse, so no scheme gets boundary data. Times include the set-up.
#include <cmath>
#include <iomanip>
#include <optional>

#include "timed.hpp"

namespace workloads {
namespace {

constexpr double final_time = 10;

struct Task {
  std::string name;
  Solution exact;
  double left, right;
  bool folds;
  std::size_t fewest_unknowns;  // with which the ladder starts

  [[nodiscard]] Problem problem(const Method& method, std::size_t cells) const {
    const bool direct = scheme(method.scheme).route == Route::direct;
    return {.equation = exact.equation,
            .mesh = Mesh::uniform(left, right, cells),
            .initial = remembered(direct ? in_x(exact) : exact),
            .periodic = direct};
  }

  /// On a loop u is not a function of x, so the error is that of the curve, in u or in x.
  [[nodiscard]] double error(const Snapshot& now) const {
    if (!folds) return error_in_x(now, now.periodic ? in_x(exact) : exact);
    const Errors all = errors(now, exact);
    return std::max(all.at("u").linf, all.at("x").linf);
  }
};

struct Trial {
  std::function<void()> run;
  double error = 0;
};

Snapshot at_end(const Problem& problem, const Method& method) {
  Simulation simulation(problem, method);
  simulation.advance_to(final_time);
  return simulation.snapshot();
}

/// On a given mesh, the tolerance is loosened as far as it leaves the error within twice the
/// mesh's.
Trial trial_of(const Task& task, Method method, std::size_t cells) {
  const Problem problem = task.problem(method, cells);
  if (method.fixed_mesh && method.integrator == Integrator::adaptive) {
    method.tolerance = 1e-12;
    const double of_mesh = task.error(at_end(problem, method));
    method.tolerance = std::min(of_mesh, 1e-3);
    while (task.error(at_end(problem, method)) > 2 * of_mesh && method.tolerance > 1e-12) {
      method.tolerance /= 5;
    }
  }
  return {[=] { benchmark::DoNotOptimize(at_end(problem, method)); },
          task.error(at_end(problem, method))};
}

void add_point(const std::string& name, const Task& task, const Method& method, std::size_t cells) {
  add(joined("precision/", task.name, '/', name), [=,
                                                   made = std::make_shared<std::optional<Trial>>()](
                                                      benchmark::State& state) {
    try {
      if (!*made) *made = trial_of(task, method, cells);
    } catch (const Breakdown&) {
      *made = Trial{[] {}, 1};  // the diagram ends below this error
    }
    while (state.KeepRunning()) (*made)->run();
    state.counters["error"] = (*made)->error;
  })->Repetitions(3);
}

void add_curves(const Task& task, const std::string& name, Method method) {
  method.fixed_mesh = true;
  const Scheme& used = scheme(method.scheme);
  int rungs = used.has_step_limit ? 4 : 5;  // slow schemes stop sooner
  if (!used.is_smooth) {
    method.integrator = Integrator::rk4;
    method.step = 0.05;
    rungs = 3;
  }
  for (const int degree : {2, 4, 8}) {
    method.degree = degree;
    for (int rung = 0; rung < rungs; ++rung) {
      const std::size_t cells = (task.fewest_unknowns << rung) / (degree + 1);
      add_point(joined(name, "/P", degree, '/', cells), task, method, cells);
    }
  }
}

}  // namespace

void add_precision_benchmarks() {
  for (const Task& task : {Task{"smooth", breather(smooth_breather), -104, 94, false, 400},
                           Task{"loop", loop_soliton(), -36, 26, true, 120}}) {
    for (const auto& [name, method] : variants()) {
      if (!task.folds || scheme(method.scheme).route != Route::direct)
        add_curves(task, name, method);
    }
    if (is_users_project) continue;  // whose diagram has only plain forms
    add_curves(task, "collocation", {.scheme = "collocation"});
    for (int rung = 0; rung <= 6; ++rung) {
      const double tolerance = 1e-2 * std::pow(0.03, rung);
      add_point(joined("collocation/auto/", std::scientific, std::setprecision(0), tolerance), task,
                {.scheme = "collocation", .tolerance = tolerance}, 16);
    }
  }
}

}  // namespace workloads
