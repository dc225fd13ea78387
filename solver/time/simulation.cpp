// The one time loop.
#include <bit>
#include <numbers>
#include <shortpulse/simulation.hpp>

#include "equations/algebra.hpp"
#include "require.hpp"
#include "time/stepper.hpp"

namespace shortpulse {

using namespace detail;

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

std::unique_ptr<Stepper> make_stepper(System& system, Integrator integrator) {
  if (integrator == Integrator::conservative) return make_gauss_stepper(system);
  return make_explicit_stepper(
      system, integrator == Integrator::rk4 ? classical_rk4() : prince_dormand_87());
}

/// Looking at a run must not count as work done by it.
class Uncounted {
 public:
  explicit Uncounted(System& system) : system_(system), before_(system.statistics()) {}
  Uncounted(const Uncounted&) = delete;
  Uncounted& operator=(const Uncounted&) = delete;
  ~Uncounted() { system_.statistics() = before_; }

 private:
  System& system_;
  Statistics before_;
};

}  // namespace

struct Simulation::Run {
  Method method;
  std::unique_ptr<System> system;
  Buffer state;
  Buffer next;
  std::unique_ptr<Stepper> stepper;
  std::map<std::string, Invariant> first_invariants;
  Clock clock;

  Run(const Problem& problem, const Method& requested)
      : method(checked_method(problem, requested)),
        system(make_system(problem, method)),
        state(system->initial_state()),
        next(state.size()),
        stepper(make_stepper(*system, method.integrator)),
        first_invariants(system->invariants(0, state.data(), next.data())) {
    const bool adaptive = method.integrator == Integrator::adaptive;
    if (method.step == 0) {
      // The fixed-point iteration of collocation needs more room than an explicit method.
      const double margin = method.integrator == Integrator::conservative ? 0.5 : 1;
      method.step = std::min(adaptive ? 0.1 : 0.1 * problem.mesh.widest(),
                             margin * system->stable_step(state.data()));
    }
    clock.step = method.step;
  }

  double fixed_step(double target) {
    if (target != clock.target) {
      const double span = target - clock.time;
      const double planned = std::max(1.0, std::ceil(span / method.step - 1e-9));
      require(planned < 1e15, "the step ", method.step, " is too small to reach t = ", target);
      clock = {clock.time, span / planned, clock.time, target, planned, 0};
    }
    const double to = std::lerp(clock.start, target, (clock.taken + 1) / clock.planned);
    stepper->step(clock.time, to, state.data(), next.data());
    return to;
  }

  double adaptive_step(double target) {
    const double left = target - clock.time;
    const double limit = system->stable_step(state.data());
    double most_growth = 4;
    while (true) {
      const double wanted = std::min(clock.step, limit);
      if (wanted < 1e-12 * std::max(1.0, clock.time)) {
        throw Breakdown(clock.time, "no step meets the tolerance; the solution may be singular");
      }
      // Two even steps are better than a full one and a sliver.
      const double to = wanted >= left ? target : clock.time + std::min(wanted, left / 2);
      const double excess =
          stepper->step(clock.time, to, state.data(), next.data()) / method.tolerance;
      const double ideal = 0.9 * (to - clock.time) * std::pow(excess, -1.0 / 8);
      clock.step = std::clamp(ideal, 0.2 * (to - clock.time), most_growth * wanted);
      if (excess <= 1) return to;
      ++system->statistics().rejected_steps;
      most_growth = 1;
    }
  }

  void step(double target) {
    const bool adaptive = method.integrator == Integrator::adaptive;
    const double to = adaptive ? adaptive_step(target) : fixed_step(target);
    // The scalars depend on every cell, so they show trouble within a step, at no cost.
    Combination checked;
    checked.add(1, next.data());
    if (!std::isfinite(system->kernels().largest(checked, to == target ? next.size() : block))) {
      throw Breakdown(clock.time, "the solution is no longer finite; try a smaller step");
    }
    state.swap(next);
    clock.time = to;
    ++clock.taken;
    ++system->statistics().steps;
  }

  [[nodiscard]] Buffer side_step(double from, double to, const Buffer& start) const {
    Buffer result(start.size());
    stepper->step(from, to, start.data(), result.data());
    return result;
  }

  [[nodiscard]] Snapshot snapshot(double time, const Buffer& at) const {
    Snapshot now = system->snapshot(time, at.data());
    if (method.time_derivative == TimeDerivative::recovery) return now;

    // z_s = (2 z^(n+1) + 3 z^n - 6 z^(n-1) + z^(n-2)) / (6 ds). The other levels are side steps, so
    // the formula serves at the first and last times too.
    const double ds = clock.step;
    const Buffer back = side_step(time, time - ds, at);
    const std::array<std::pair<double, Snapshot>, 4> levels{
        {{2, system->snapshot(time + ds, side_step(time, time + ds, at).data())},
         {3, now},
         {-6, system->snapshot(time - ds, back.data())},
         {1, system->snapshot(time - 2 * ds, side_step(time - ds, time - 2 * ds, back).data())}}};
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
};

Breakdown::Breakdown(double time, const std::string& cause)
    : std::runtime_error(join("the run broke down at t = ", time, ": ", cause)), time_(time) {}

void check(const Problem& problem, const Method& method) { (void)checked_method(problem, method); }

Simulation::Simulation(const Problem& problem, const Method& method)
    : run_(std::make_unique<Run>(problem, method)) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

bool Simulation::step_towards(double target) {
  require(std::isfinite(target) && target >= time(), "cannot advance from t = ", time(), " to ",
          target);
  if (target == time()) return false;
  run_->step(target);
  return true;
}

void Simulation::advance_to(double target) {
  while (step_towards(target)) {
  }
}

double Simulation::time() const { return run_->clock.time; }
const Method& Simulation::method() const { return run_->method; }
Statistics Simulation::statistics() const { return run_->system->statistics(); }

Snapshot Simulation::snapshot() { return snapshot(time()); }

Snapshot Simulation::snapshot(double nearby_time) {
  require(std::isfinite(nearby_time), "a snapshot's time must be finite");
  const Uncounted uncounted(*run_->system);
  if (nearby_time == time()) return run_->snapshot(time(), run_->state);
  return run_->snapshot(nearby_time, run_->side_step(time(), nearby_time, run_->state));
}

std::map<std::string, Invariant> Simulation::invariants() {
  auto now = run_->system->invariants(time(), run_->state.data(), run_->next.data());
  for (auto& [name, invariant] : now) invariant.initial = run_->first_invariants.at(name).value;
  return now;
}

SavedState Simulation::save() const {
  const auto clock = std::bit_cast<ClockNumbers>(run_->clock);
  SavedState saved{statistics(), {clock.begin(), clock.end()}};
  saved.numbers.insert(saved.numbers.end(), run_->state.begin(), run_->state.end());
  return saved;
}

void Simulation::restore(const SavedState& saved) {
  ClockNumbers clock{};
  require(saved.numbers.size() == clock.size() + run_->state.size(),
          "the saved state belongs to another problem or method");
  std::copy_n(saved.numbers.begin(), clock.size(), clock.begin());
  std::copy(saved.numbers.begin() + clock.size(), saved.numbers.end(), run_->state.begin());
  run_->clock = std::bit_cast<Clock>(clock);
  run_->system->statistics() = saved.statistics;
}

}  // namespace shortpulse
