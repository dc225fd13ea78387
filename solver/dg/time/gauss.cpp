// Three-stage Gauss collocation, of order 6, which keeps every quadratic invariant of the system.
// Its stage equations are solved by fixed-point iteration, run until only round-off is left.
#include <limits>
#include <shortpulse/exceptions.hpp>

#include "dg/core/legendre.hpp"
#include "dg/core/require.hpp"
#include "dg/time/stepper.hpp"

namespace shortpulse::detail {
namespace {

constexpr std::size_t stages = 3;
using Row = std::array<double, stages>;

constexpr long double root15 = constant_sqrt(15);
constexpr double entry(long double rational, long double irrational) {
  return static_cast<double>(rational + irrational * root15);
}
constexpr std::array<Row, stages> gauss_matrix{
    Row{5.0 / 36, entry(2.0L / 9, -1.0L / 15), entry(5.0L / 36, -1.0L / 30)},
    Row{entry(5.0L / 36, 1.0L / 24), 2.0 / 9, entry(5.0L / 36, -1.0L / 24)},
    Row{entry(5.0L / 36, 1.0L / 30), entry(2.0L / 9, 1.0L / 15), 5.0 / 36}};
constexpr Row gauss_weights{5.0 / 18, 4.0 / 9, 5.0 / 18};
constexpr Row gauss_nodes{entry(0.5L, -0.1L), 0.5, entry(0.5L, 0.1L)};

constexpr int most_iterations = 300;
constexpr int patience = 3;  // iterations without progress that mean stagnation
constexpr double epsilon = std::numeric_limits<double>::epsilon();

class GaussStepper final : public Stepper {
 public:
  GaussStepper(Semidiscretisation& system, VectorKernels vectors)
      : system_(system), vectors_(vectors), fresh_(system.size), rates_{fresh_, fresh_, fresh_} {}

  double step(double from, double to, const double* state, double* next) override {
    if (!solve_stages(from, to, state, next)) {
      throw Breakdown(from, join("the conservative integrator's iteration does not converge at the "
                                 "step ",
                                 to - from, "; halve the step, or use the adaptive one"));
    }
    advance(gauss_weights, to - from, state, next);
    system_.keep_invariant(to, next, fresh_.data());
    return 0;
  }

 private:
  void advance(const Row& weights, double step, const double* state, double* out) const {
    Combination sum;
    for (std::size_t i = 0; i < stages; ++i) sum.add(step * weights[i], rates_[i].data());
    vectors_.combine(state, sum, system_.size, out);
  }

  /// Over the cells. The scalars only follow them, and have other units and so another round-off.
  [[nodiscard]] double largest(const double* vector, const double* minus = nullptr) const {
    Combination sum;
    sum.add(1, vector + block);
    if (minus != nullptr) sum.add(-1, minus + block);
    return vectors_.largest(sum, system_.size - block);
  }

  bool solve_stages(double from, double to, const double* state, double* argument) {
    const double step = to - from;
    // Starting from nothing but the state makes a resumed run repeat every bit.
    for (Buffer& rate : rates_) std::ranges::fill(rate, 0);
    double best = HUGE_VAL;
    std::array<double, 2> before{};  // the last two changes
    int stalled = 0;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      double change = 0;
      for (std::size_t i = 0; i < stages; ++i) {
        advance(gauss_matrix[i], step, state, argument);
        system_.rate(std::lerp(from, to, gauss_nodes[i]), argument, fresh_.data());
        change = std::max(change, largest(fresh_.data(), rates_[i].data()));
        fresh_.swap(rates_[i]);
      }
      system_.statistics.rhs_evaluations += stages;
      if (!std::isfinite(change)) return false;
      // At the rate of the last two iterations, the next would change nothing.
      const double next_change =
          iteration < 2
              ? change
              : change * std::min(1.0, 2 * std::max(change / before[0], before[0] / before[1]));
      if (next_change <= epsilon * largest(rates_[1].data())) return true;
      before = {change, before[0]};
      stalled = change < best ? 0 : stalled + 1;
      best = std::min(best, change);
      if (stalled >= patience &&
          std::abs(step) * change <= 1000 * epsilon * std::max(largest(state), system_.unit)) {
        return true;
      }
    }
    return false;
  }

  Semidiscretisation& system_;
  VectorKernels vectors_;
  Buffer fresh_;
  std::array<Buffer, stages> rates_;
};

}  // namespace

std::unique_ptr<Stepper> make_gauss_stepper(Semidiscretisation& system, VectorKernels vectors) {
  return std::make_unique<GaussStepper>(system, vectors);
}

}  // namespace shortpulse::detail
