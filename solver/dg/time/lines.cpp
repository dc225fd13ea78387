#include "dg/time/lines.hpp"

#include <bit>
#include <numbers>

#include "dg/core/algebra.hpp"
#include "dg/core/require.hpp"
#include "dg/kernels/kernels.hpp"
#include "dg/time/stepper.hpp"

namespace shortpulse::detail {
namespace {

/// Where the run is, and how it means to go on.
struct Clock {
  double time = 0;
  double step = 0;  // the fixed step as shortened, or the adaptive one to try next
  // A fixed step divides the way from start to target evenly.
  double start = 0;
  double target = 0;
  double planned = 0;
  double taken = 0;
};
using ClockNumbers = std::array<double, sizeof(Clock) / sizeof(double)>;

/// Looking at a run must not count as work done by it.
class Uncounted {
 public:
  explicit Uncounted(Semidiscretisation& system) : system_(system), before_(system.statistics) {}
  Uncounted(const Uncounted&) = delete;
  Uncounted& operator=(const Uncounted&) = delete;
  ~Uncounted() { system_.statistics = before_; }

 private:
  Semidiscretisation& system_;
  Statistics before_;
};

class Lines final : public Evolution {
 public:
  Lines(std::unique_ptr<Semidiscretisation> system, const Problem& problem, Method method)
      : method_(std::move(method)),
        system_(std::move(system)),
        state_(system_->initial_state()),
        next_(state_.size()),
        vectors_(kernels_for(method_.vector_target, 0).vectors),
        stepper_(make_stepper(*system_, vectors_, method_)) {
    const Uncounted uncounted(*system_);
    if (method_.step == 0) {
      method_.step = method_.integrator == Integrator::adaptive
                         ? std::min(0.1, system_->stable_step(clock_.time, state_.data()))
                         : default_step(problem, method_, *system_, *stepper_, state_);
    }
    clock_.step = method_.step;
  }

  void step(double target) override {
    const bool adaptive = method_.integrator == Integrator::adaptive;
    const double to = adaptive ? adaptive_step(target) : fixed_step(target);
    // The scalars depend on every cell, so they show trouble within a step, at no cost.
    Combination checked;
    checked.add(1, next_.data());
    if (!std::isfinite(vectors_.largest(checked, to == target ? next_.size() : block))) {
      throw Breakdown(clock_.time, "the solution is no longer finite; try a smaller step");
    }
    state_.swap(next_);
    clock_.time = to;
    ++clock_.taken;
    ++system_->statistics.steps;
  }

  [[nodiscard]] double time() const override { return clock_.time; }
  [[nodiscard]] const Method& method() const override { return method_; }
  [[nodiscard]] Statistics statistics() const override { return system_->statistics; }

  Snapshot snapshot(double nearby_time) override {
    const Uncounted uncounted(*system_);
    if (nearby_time == time()) return snapshot_of(time(), state_);
    return snapshot_of(nearby_time, side_step(time(), nearby_time, state_));
  }

  Invariants invariants() override {
    return system_->invariants(time(), state_.data(), next_.data());
  }

  [[nodiscard]] SavedState save() const override {
    const auto clock = std::bit_cast<ClockNumbers>(clock_);
    SavedState saved{statistics(), {clock.begin(), clock.end()}};
    saved.numbers.insert(saved.numbers.end(), state_.begin(), state_.end());
    return saved;
  }

  void restore(const SavedState& saved) override {
    ClockNumbers clock{};
    require(saved.numbers.size() == clock.size() + state_.size(),
            "the saved state belongs to another problem or method");
    std::copy_n(saved.numbers.begin(), clock.size(), clock.begin());
    std::copy(saved.numbers.begin() + clock.size(), saved.numbers.end(), state_.begin());
    clock_ = std::bit_cast<Clock>(clock);
    system_->statistics = saved.statistics;
  }

 private:
  double fixed_step(double target) {
    if (target != clock_.target) {
      const double span = target - clock_.time;
      const double planned = std::max(1.0, std::ceil(span / method_.step - 1e-9));
      require(planned < 1e15, "the step ", method_.step, " is too small to reach t = ", target);
      clock_ = {clock_.time, span / planned, clock_.time, target, planned, 0};
    }
    const double to = std::lerp(clock_.start, target, (clock_.taken + 1) / clock_.planned);
    if (to != target) return stepper_->approach(clock_.time, to, state_.data(), next_.data());
    stepper_->step(clock_.time, to, state_.data(), next_.data());
    return to;
  }

  double adaptive_step(double target) {
    const double limit = system_->stable_step(clock_.time, state_.data());
    double most_growth = 4;
    while (true) {
      const double wanted = std::min(clock_.step, limit);
      if (wanted < 1e-12 * std::max(1.0, clock_.time)) {
        throw Breakdown(clock_.time, "no step meets the tolerance; the solution may be singular");
      }
      const double to = step_end(clock_.time, target, wanted);
      const double excess =
          stepper_->step(clock_.time, to, state_.data(), next_.data()) / method_.tolerance;
      const double ideal = 0.9 * (to - clock_.time) * std::pow(excess, -1.0 / 8);
      clock_.step = std::clamp(ideal, 0.2 * (to - clock_.time), most_growth * wanted);
      if (excess <= 1) return to;
      ++system_->statistics.rejected_steps;
      most_growth = 1;
    }
  }

  [[nodiscard]] Buffer side_step(double from, double to, const Buffer& start) const {
    Buffer result(start.size());
    stepper_->step(from, to, start.data(), result.data());
    return result;
  }

  [[nodiscard]] Snapshot snapshot_of(double time, const Buffer& at) const {
    Snapshot now = system_->snapshot(time, at.data());
    if (method_.time_derivative == TimeDerivative::recovery) return now;

    // z_s = (2 z^(n+1) + 3 z^n - 6 z^(n-1) + z^(n-2)) / (6 ds). The other levels are side steps, so
    // the formula serves at the first and last times too.
    const double ds = clock_.step;
    const Buffer back = side_step(time, time - ds, at);
    const std::array<std::pair<double, Snapshot>, 4> levels{
        {{2, system_->snapshot(time + ds, side_step(time, time + ds, at).data())},
         {3, now},
         {-6, system_->snapshot(time - ds, back.data())},
         {1, system_->snapshot(time - 2 * ds, side_step(time - ds, time - 2 * ds, back).data())}}};
    std::vector<Field> z_s(now.z.size(), Field(now.mesh(), now.z.front().degree()));
    for (std::size_t a = 0; a < z_s.size(); ++a) {
      for (const auto& [weight, level] : levels) {
        z_s[a].add(weight / (6 * ds), on_same_turn(level.z[a], now.z[a], now.equation.c));
      }
    }
    now.q = multiply(inverse(now.equation.angles), z_s);
    return now;
  }

  /// Boundary data give z only modulo 2 pi / c.
  static Field on_same_turn(Field z, const Field& reference, int c) {
    const std::size_t cells = z.mesh().cells();
    const double gap = z.modes(cells - 1)[0] - reference.modes(cells - 1)[0];
    const double turns = gap - std::remainder(gap, 2 * std::numbers::pi / c);
    for (std::size_t j = 0; j < cells; ++j) z.modes(j)[0] -= turns;
    return z;
  }

  Method method_;
  std::unique_ptr<Semidiscretisation> system_;
  Buffer state_;
  Buffer next_;
  VectorKernels vectors_;
  std::unique_ptr<Stepper> stepper_;
  Clock clock_;
};

}  // namespace

std::unique_ptr<Evolution> make_lines(std::unique_ptr<Semidiscretisation> system,
                                      const Problem& problem, const Method& method) {
  return std::make_unique<Lines>(std::move(system), problem, method);
}

}  // namespace shortpulse::detail
