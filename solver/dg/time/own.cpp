// Runs a user's integrator.
#include <limits>

#include "dg/core/require.hpp"
#include "dg/time/stepper.hpp"

namespace shortpulse {

using namespace detail;

namespace {

void require_size(std::size_t size, std::size_t wanted) {
  require(size == wanted, "a vector has ", size, " entries, and the state has ", wanted);
}

class OwnStepper final : public Stepper {
 public:
  OwnStepper(Semidiscretisation& system, std::string name, Step step)
      : system_(system), name_(std::move(name)), step_(std::move(step)) {}

  // Where a step goes a little too far, a shorter one ends at the time that was meant.
  double step(double from, double to, const double* state, double* next) override {
    constexpr int most_tries = 6;
    double asked = to - from;
    for (int tries = 0; tries < most_tries; ++tries) {
      const double share = take(from, asked, state, next) / (to - from);
      if (std::abs(share - 1) <= 4 * std::numeric_limits<double>::epsilon()) break;
      asked /= share;
    }
    return 0;
  }

  double approach(double from, double to, const double* state, double* next) override {
    const double taken = take(from, to - from, state, next);
    return taken == to - from ? to : from + taken;
  }

 private:
  double take(double from, double length, const double* state, double* next) {
    u_.assign(state, state + system_.size);
    const double taken = step_(Ode(system_), u_, from, length);
    require_size(u_.size(), system_.size);
    if (!(std::abs(taken / length - 1) <= 0.25)) {
      throw Breakdown(
          from, join(name_, " was to take a step of ", length, ", and says that it took one of ",
                     taken, "; it must return that step, or one within a quarter of it"));
    }
    std::ranges::copy(u_, next);
    return taken;
  }

  Semidiscretisation& system_;
  std::string name_;
  Step step_;
  Vector u_;
};

}  // namespace

Vector operator+(Vector a, const Vector& b) {
  require_size(b.size(), a.size());
  std::ranges::transform(a, b, a.begin(), std::plus());
  return a;
}

Vector operator*(double factor, Vector a) {
  for (double& entry : a) entry *= factor;
  return a;
}

Vector operator/(Vector a, double divisor) {
  for (double& entry : a) entry /= divisor;
  return a;
}

void Ode::operator()(std::span<const double> u, std::span<double> du, double s) const {
  require_size(u.size(), system_->size);
  require_size(du.size(), system_->size);
  system_->rate(s, u.data(), du.data());
  ++system_->statistics.rhs_evaluations;
}

Vector Ode::rate(double s, const Vector& u) const {
  Vector du(u.size());
  (*this)(u, du, s);
  return du;
}

double Ode::invariant(const std::string& name, double s, const Vector& u) const {
  require_size(u.size(), system_->size);
  const Invariants all = system_->invariants(s, u.data(), Buffer(u.size()).data());
  require(all.contains(name), "the integrator asks for ", name,
          ", which this scheme's route does not have");
  return all.at(name).value + all.at(name).outflow;
}

std::unique_ptr<Stepper> detail::make_own_stepper(Semidiscretisation& system,
                                                  const std::string& name, Step step) {
  return std::make_unique<OwnStepper>(system, name, std::move(step));
}

}  // namespace shortpulse
