// Random pulses of every equation, against much tighter runs. SHORTPULSE_PULSES and SHORTPULSE_SEED
// ask for a larger or another draw.
#include <iostream>
#include <numbers>
#include <random>
#include <shortpulse/parallel.hpp>

#include "support.hpp"

namespace shortpulse::test {
namespace {

enum class Sort : std::uint8_t { weak, steep, periodic };

class Draw {
 public:
  explicit Draw(std::size_t seed) : random_(seed) {}
  double operator()(double low, double high) {
    return std::lerp(low, high, static_cast<double>(random_()) / std::mt19937::max());
  }

  /// One to three bumps of four shapes. Odd harmonics alone keep a periodic wave's mean at zero.
  std::function<double(double)> shape(Sort sort, double period) {
    std::vector<std::array<double, 6>> bumps(1 + random_() % 3);
    for (auto& bump : bumps) {
      bump = {(*this)(0, 4),     (*this)(-1, 1), (*this)(-4, 4),
              (*this)(0.7, 1.5), (*this)(1, 3),  (*this)(0, 6)};
    }
    return [=](double x) {
      double sum = 0;
      for (const auto& [form, height, place, width, k, phase] : bumps) {
        const double z = (x - place) / width;
        const double harmonic = form < 3 ? 1 : 3;
        const std::array forms{(1 - 2 * z * z) * std::exp(-z * z), z * std::exp(-z * z),
                               std::exp(-z * z) * std::cos(k * z + phase),
                               std::cos(k * z + phase) / std::cosh(2 * z)};
        sum += height *
               (sort == Sort::periodic
                    ? std::sin(harmonic * 2 * std::numbers::pi * x / period + phase) / harmonic
                    : forms.at(static_cast<std::size_t>(form)));
      }
      return sum;
    };
  }

 private:
  std::mt19937 random_;
};

/// In the fields at a fixed x, or between the curves where the slope is over 20. It looks at more
/// rows than the program writes, and at the cells' edges.
double error_of_rows(const Snapshot& now, const Snapshot& truth) {
  constexpr int rows = 24;
  double most = 0;
  for (std::size_t cell = 0; cell < now.mesh().cells(); ++cell) {
    for (int row = 0; row <= rows; ++row) {
      const double xi = 2.0 * row / rows - 1;
      const Point ours = now.at(cell, xi);
      Point exact = truth.at(now.mesh().point(cell, xi));
      const bool is_steep = now.equation.largest_modulus(exact.q_y) > 20 * std::abs(exact.rho);
      for (std::size_t a = 0; !is_steep && a < now.q.size(); ++a)
        exact.q[a] += exact.q_y[a] / exact.rho * (ours.x - exact.x);
      most = std::max(most, std::hypot(now.equation.distance(ours.q, exact.q),
                                       is_steep ? ours.x - exact.x : 0));
    }
  }
  return most;
}

struct Trial {
  double of_estimate = 0, of_accuracy = 0, of_fold_error = 0;
  bool is_accurate = false, folds = false, agrees_on_fold = false;
};

Trial judged(const Pulse& pulse, const SolveRequest& request) {
  CheckedSolve checked(pulse, request);
  const SolveResult found = checked.finish();
  SolveRequest posed = request;
  posed.method.scheme = request.periodic ? "integration" : "collocation";
  const Problem problem =
      problem_for(place_pulse(pulse, request).pulse, posed, 2 * checked.prepare().cells);
  const Method method{.scheme = posed.method.scheme,
                      .degree = 10,
                      .tolerance = 1e-14,
                      .horizon = request.times.back()};
  Simulation tight(problem, method);
  double error = 0;
  for (const Snapshot& now : found.snapshots) {
    tight.advance_to(now.time);
    error = std::max(error, error_of_rows(now, tight.snapshot()));
  }
  const auto fold =
      request.periodic ? first_fold(problem, method, request.times.back()) : tight.fold_time();
  Trial trial{error / found.error_estimate, error / request.accuracy.value()};
  trial.is_accurate = found.is_accurate();
  trial.folds = fold && found.fold_time;
  trial.agrees_on_fold = fold.has_value() == found.fold_time.has_value() || found.near_fold_time;
  if (trial.folds && !found.near_fold_time)
    trial.of_fold_error = std::abs(*fold - *found.fold_time) / found.fold_time_error.value();
  return trial;
}

/// There is none if the pulse is too steep for its equation, or blows up.
std::optional<Trial> trial_of(std::size_t seed) try {
  Draw draw(seed);
  const Equation& solved = equations()[seed % equations().size()];
  auto sort = static_cast<Sort>(seed / equations().size() % 3);
  if (sort == Sort::periodic && !solved.has(Route::coupled_dispersionless)) sort = Sort::steep;
  const double period = draw(1.5, 8);
  const std::array heights{std::exp(draw(-5, -1)), draw(0.5, 2.5), period * draw(0.005, 0.05)};
  const double height =
      heights.at(static_cast<std::size_t>(sort)) / (solved.pairing[0][0] < 0 ? 5 : 1);
  std::vector<std::function<double(double)>> parts(solved.components());
  for (auto& part : parts) part = draw.shape(sort, period);
  const auto shape = [&](double x) {
    Components q{};
    for (std::size_t a = 0; a < parts.size(); ++a) q[a] = height * parts[a](x);
    // Where u v < 0, the real coupled equations soon blow up.
    if (solved.pairing[0][0] == 0) q[1] = q[0] + q[1] / 10;
    return q;
  };
  SolveRequest request{.accuracy = std::pow(10, draw(-10.5, -3)),
                       .periodic = sort == Sort::periodic};
  request.domain = request.periodic ? Interval{0, period} : Interval{draw(-80, -32), 32};
  const double end = sort == Sort::weak ? std::exp(draw(-2, 3.5)) : draw(1, 7);
  request.times = {0, end};
  for (double more = draw(-3, 7); more > 0; --more) request.times.push_back(draw(0, end));
  std::ranges::sort(request.times);
  return judged({solved, shape, request.domain.left, request.domain.right}, request);
} catch (const Breakdown&) {
  return std::nullopt;
} catch (const InvalidArgument& refusal) {
  if (std::string_view(refusal.what()).starts_with("the pulse is too steep")) return std::nullopt;
  throw;
}

std::size_t setting(const char* name, std::size_t usual) {
  const char* given = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): no thread has started
  return given == nullptr ? usual : std::stoul(given);
}

void print_spread(const char* name, std::vector<double> ratios) {
  std::ranges::sort(ratios);
  std::cout << "error / " << name << ", of " << ratios.size() << ": median "
            << ratios.at(ratios.size() / 2) << ", worst " << ratios.back() << "\n";
}

TEST(RandomPulses, NoErrorExceedsItsEstimateOrItsAccuracy) {
  const std::size_t first = setting("SHORTPULSE_SEED", 0);
  std::vector<std::optional<Trial>> trials(setting("SHORTPULSE_PULSES", 27));
  parallel_for(trials.size(), [&](std::size_t i) { trials[i] = trial_of(first + i); });
  std::map<std::string, std::vector<double>> ratios;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    if (!trials[i]) continue;
    const Trial& trial = *trials[i];
    EXPECT_LE(std::max(trial.of_estimate, trial.of_fold_error), 1)
        << "seed " << first + i << ", fold " << trial.of_fold_error;
    EXPECT_TRUE(trial.agrees_on_fold) << "seed " << first + i;
    ratios["estimate"].push_back(trial.of_estimate);
    if (trial.is_accurate) ratios["accuracy"].push_back(trial.of_accuracy);
    if (trial.folds) ratios["fold's error"].push_back(trial.of_fold_error);
  }
  ASSERT_GT(10 * ratios["accuracy"].size(), 8 * trials.size());
  EXPECT_LE(std::ranges::max(ratios["accuracy"]), 1);
  for (const auto& [name, all] : ratios) print_spread(name.c_str(), all);
}

}  // namespace
}  // namespace shortpulse::test
