#include <cmath>
#include <shortpulse/simulation.hpp>

#include "dg/core/require.hpp"
#include "dg/schemes/system.hpp"
#include "dg/time/lines.hpp"

namespace shortpulse {

using namespace detail;

void check(const Problem& problem, const Method& method) { (void)checked_method(problem, method); }

Simulation method_of_lines(const Problem& problem, const Method& method) {
  const Method checked = checked_method(problem, method);
  require(
      !checked.plain && !scheme(checked.scheme).is_collocation(),
      "method_of_lines runs only the kernels of the paper's schemes; for collocation or a plain "
      "form, construct a Simulation and link shortpulse::solver");
  return Simulation(make_lines(make_kernel_system(problem, checked), problem, checked));
}

Simulation::Simulation(std::unique_ptr<Evolution> evolution)
    : evolution_(std::move(evolution)), first_invariants_(evolution_->invariants()) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

bool Simulation::step_towards(double target) {
  require(std::isfinite(target) && target >= time(), "cannot advance from t = ", time(), " to ",
          target);
  if (target == time()) return false;
  evolution_->step(target);
  return true;
}

void Simulation::advance_to(double target) { advance_to(target, {}); }

void Simulation::advance_to(double target, const StepObserver& observer) {
  while (step_towards(target)) {
    if (observer) observer(time());
  }
}

double Simulation::time() const { return evolution_->time(); }
const Method& Simulation::method() const { return evolution_->method(); }
Statistics Simulation::statistics() const { return evolution_->statistics(); }

Snapshot Simulation::snapshot() { return snapshot(time()); }

Snapshot Simulation::snapshot(double nearby_time) {
  require(std::isfinite(nearby_time), "a snapshot's time must be finite");
  return evolution_->snapshot(nearby_time);
}

std::function<Snapshot()> Simulation::deferred_snapshot(double nearby_time) {
  require(std::isfinite(nearby_time), "a snapshot's time must be finite");
  return evolution_->deferred_snapshot(nearby_time);
}

std::map<std::string, Invariant> Simulation::invariants() {
  Invariants now = evolution_->invariants();
  for (auto& [name, invariant] : now) invariant.initial = first_invariants_.at(name).value;
  return now;
}

SavedState Simulation::save() const { return evolution_->save(); }
void Simulation::restore(const SavedState& saved) { evolution_->restore(saved); }

}  // namespace shortpulse
