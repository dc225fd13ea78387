// The long runs: as the command that a user types, as one solve, and by Fourier. Each solve
// has the fastest setting that is within 1e-6 of a tight run at 157 probes.
#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <numbers>

#include "baselines/baselines.hpp"
#include "process.hpp"
#include "search.hpp"
#include "suite.hpp"

namespace workloads {
namespace {

namespace fs = std::filesystem;

constexpr double wanted_accuracy = 1e-6;

std::string text_of(const LongRun& work, const std::string& scheme) {
  return fmt::format(
      "equation = 'sp'\nscheme = '{}'\naccuracy = {}\ninitial.u = '{}'\nmesh.domain = [{}, "
      "{}]\ntime.end = {}\n",
      scheme, wanted_accuracy, work.formula, work.left, work.right, work.end);
}

/// The loop soliton, with a slight error.
void write_answer(const fs::path& file, std::size_t rows) {
  std::ofstream answer(file);
  const Mesh labels = Mesh::uniform(-10, 10, rows - 1);
  for (const double y : labels.edges())
    answer << fmt::format("{},{}\n", y - 2 * (1 + std::tanh(y + 1)), 2.00001 / std::cosh(y + 1));
}

/// Writes a command's files into a folder, and returns the words that follow the program's name.
using Task = std::function<std::vector<std::string>(const fs::path& folder)>;

Task running(const std::string& text) {
  return [=](const fs::path& folder) -> std::vector<std::string> {
    std::ofstream(folder / "case.toml") << text;
    return {"run", folder / "case.toml"};
  };
}

Task reproducing(const std::string& studies) {
  return [=](const fs::path& /*folder*/) { return std::vector<std::string>{"reproduce", studies}; };
}

Task comparing(std::size_t rows) {
  return [=](const fs::path& folder) -> std::vector<std::string> {
    std::ofstream(folder / "case.toml")
        << "equation = 'sp'\ninitial = { solution = 'soliton', p = [1], alpha = [4] }\n"
           "mesh.domain = [-10, 10]\ntime.end = 1";
    write_answer(folder / "answer.csv", rows);
    return {"compare", folder / "case.toml", folder / "answer.csv", "--within", "1e-4"};
  };
}

/// One run for the peak of memory serves all repetitions, and is kept in `megabytes`.
void time_command(benchmark::State& state, const Task& task, const std::string& program,
                  const std::string& target, double& megabytes) {
  const fs::path folder =
      fs::temp_directory_path() / fmt::format("shortpulse-benchmark-{}", getpid());
  fs::create_directories(folder);
  Command command{task(folder), "SHORTPULSE_VECTOR_TARGET=" + target};
  command.words.insert(command.words.begin(), program);
  command.words.insert(command.words.end(), {"--no-plots", "--out", folder / "out"});
  bool has_failed = false;
  for ([[maybe_unused]] auto iteration : state) has_failed = has_failed || !command.succeeds();
  if (has_failed) {
    state.SkipWithError("the command failed");
  } else if (target == vector_targets().front()) {
    if (megabytes == 0) megabytes = command.peak_megabytes();
    state.counters["megabytes"] = megabytes;
  }
  fs::remove_all(folder);
}

Snapshot solve(const Problem& problem, double tolerance, const std::string& target, double end) {
  Simulation simulation(problem,
                        {.scheme = "collocation", .tolerance = tolerance, .vector_target = target});
  simulation.advance_to(end);
  return simulation.snapshot();
}

std::map<double, double> probes_of(const LongRun& work, const Snapshot& end) {
  std::map<double, double> values;
  const Mesh places = Mesh::uniform(work.left, work.right, 157);
  for (std::size_t i = 0; i < places.cells(); ++i)
    values[places.point(i, 0)] = end.branches(places.point(i, 0)).at(0).q[0];
  return values;
}

std::vector<Family> by_collocation(const LongRun& work, const std::string& target) {
  const Problem problem = work.problem();
  const auto exact = probes_of(work, solve(problem, 1e-10, target, work.end));
  return {
      {{0}, ladder(1e-5, 1e-8, 0.8), [=](double /*size*/, double tolerance) {
         Setting setting{fmt::format("tolerance {:.1e}", tolerance), [=] {
                           benchmark::DoNotOptimize(solve(problem, tolerance, target, work.end));
                         }};
         for (const auto& [x, u] : probes_of(work, solve(problem, tolerance, target, work.end))) {
           setting.error = std::max(setting.error, std::abs(u - exact.at(x)));
         }
         return setting;
       }}};
}

double interpolate(const std::vector<double>& values, double box, double x) {
  const auto count = static_cast<double>(values.size());
  double sum = 0;
  for (std::size_t j = 0; j < values.size(); ++j) {
    const double angle = std::numbers::pi * (x / box - static_cast<double>(j) / count) + 1e-100;
    sum += values[j] * std::sin(count * angle) / (count * std::tan(angle));
  }
  return sum;
}

// A box that is shorter than the domain ends where the pulse does, and the rest counts as 0.
std::vector<Family> by_fourier(const LongRun& work) {
  const auto exact = probes_of(work, solve(work.problem(), 1e-10, "", work.end));
  double front = 0;
  for (const auto& [x, u] : exact) front = std::abs(u) > wanted_accuracy / 2 ? x + 1 : front;
  std::vector<Family> families;
  for (const double box :
       ladder(0.3 * (work.right - work.left), 2 * (work.right - work.left), 1.26)) {
    const std::vector<double> sizes{1024, 1280, 1536, 2048, 2560, 3072, 4096, 5120, 6144, 8192};
    families.push_back(
        {sizes, ladder(work.end / 2, 10 * work.end, 1.12, 1), [=](double points, double steps) {
           const auto fourier = std::make_shared<baselines::Fourier>(static_cast<int>(points), box);
           std::vector<double> start(static_cast<std::size_t>(points));
           for (std::size_t j = 0; j < start.size(); ++j)
             start[j] = work.shape(std::remainder(box * static_cast<double>(j) / points, box));
           const auto run = [=] {
             return fourier->solve(start, work.end, static_cast<int>(steps));
           };
           Setting setting{fmt::format("box {:.0f}, {} points, {} steps", box, points, steps),
                           [=] { benchmark::DoNotOptimize(run()); }};
           const std::vector<double> end = run();
           for (const auto& [x, u] : exact) {
             const double error =
                 std::abs(u - (x <= front && x > front - box ? interpolate(end, box, x) : 0));
             if (!(error <= setting.error)) setting.error = error;
           }
           return setting;
         }});
  }
  return families;
}

/// Each runs once, for features.py.
void add_features(int size) {
  const auto add_once = [=](const char* name, const std::function<void()>& work) {
    add(fmt::format("feature/{}/{}", name, size),
        [=](benchmark::State& state) {
          while (state.KeepRunning()) work();
        })
        ->Iterations(1)
        ->Repetitions(1);
  };
  add_once("solve", [=] {
    const auto u = [](double x) { return Components{2 * (1 - 2 * x * x) * std::exp(-x * x)}; };
    benchmark::DoNotOptimize(
        shortpulse::solve(Pulse(equation("sp"), u, -7, 7), {.times = {30.0 * size}}));
  });
  add_once("solitons", [=] {
    const auto u = [=](double x) {
      return Components{0.8 / size / std::cosh(x / 8 / size) * std::cos(x)};
    };
    benchmark::DoNotOptimize(scattering(Pulse(equation("sp"), u, -300.0 * size, 300.0 * size)));
  });
}

}  // namespace

void add_command_benchmarks() {
  for (const int size : {1, 10}) add_features(size);
  std::vector<std::string> targets = vector_targets();
  std::erase(targets, "portable");
  add("call/c++/" + vector_targets().front(), [](benchmark::State& state) {
    const auto u = [](double x) { return Components{2 * (1 - 2 * x * x) * std::exp(-x * x)}; };
    while (state.KeepRunning())
      benchmark::DoNotOptimize(shortpulse::solve(Pulse(equation("sp"), u, -40, 7),
                                                 {.times = {0, 3}, .domain = {-40, 7}}));
  })->MinTime(0.1);
  for (const LongRun& work : long_runs()) {
    if (!work.suits_fourier) continue;
    for (const std::string& target : targets) {
      add_fastest(
          fmt::format("solve/{}/{}", work.name, target),
          [=] { return by_collocation(work, target); }, wanted_accuracy);
    }
    add_fastest(
        fmt::format("solve/{}/fourier", work.name), [=] { return by_fourier(work); },
        wanted_accuracy);
  }
#ifdef SHORTPULSE_PROGRAM
  const auto add_command = [](const std::string& name, const Task& task, const std::string& program,
                              const std::string& target) {
    const auto megabytes = std::make_shared<double>(0);
    return add("command/" + name,
               [=](benchmark::State& state) {
                 time_command(state, task, program, target, *megabytes);
               })
        ->Iterations(1);
  };
  const char* const other =
      std::getenv("SHORTPULSE_OTHER_PROGRAM");  // NOLINT(concurrency-mt-unsafe)
  const auto add_commands = [&](const std::string& name, const Task& task, int repetitions) {
    for (const std::string& target : targets) {
      add_command(fmt::format("{}/{}", name, target), task, SHORTPULSE_PROGRAM, target)
          ->Repetitions(repetitions);
      if (other != nullptr)
        add_command(fmt::format("{}/{}/other", name, target), task, other, target)
            ->Repetitions(repetitions);
    }
  };
  std::vector<LongRun> all = long_runs();
  LongRun& wide = all.emplace_back(long_runs().at(3));
  wide.name += "-wide";
  wide.right += 9 * (wide.right - wide.left);
  for (const LongRun& work : all) {
    add_commands(work.name, running(text_of(work, "collocation")), 15);
    // The paper's scheme needs minutes for the longest runs, and is timed once on the others.
    if (work.end > 200) continue;
    add_command(work.name + "/integration", running(text_of(work, "integration")),
                SHORTPULSE_PROGRAM, "")
        ->Repetitions(1);
  }
  for (const std::size_t rows : {100'000, 1'000'000}) {
    for (const std::string& target : targets) {
      add_command(fmt::format("compare-{}/{}", rows, target), comparing(rows), SHORTPULSE_PROGRAM,
                  target)
          ->Repetitions(3);
    }
  }
  for (const std::string studies : {"paper", "orders"})
    add_commands("reproduce-" + studies, reproducing(studies), 1);
  for (const OwnRun& work : own_runs())
    add_commands(work.name, running(work.text), work.end < 1000 ? 15 : 2);
#endif
}

}  // namespace workloads
