#include <cmath>
#include <shortpulse/simulation.hpp>

#include "dg/core/evolution.hpp"
#include "dg/core/require.hpp"

namespace shortpulse {

using namespace detail;

struct Simulation::Run {
  std::unique_ptr<Evolution> evolution;
  Invariants first_invariants;

  Run(const Problem& problem, const Method& method)
      : evolution(scheme(method.scheme).is_collocation() ? make_collocation(problem, method)
                                                         : make_lines(problem, method)),
        first_invariants(evolution->invariants()) {}
};

void check(const Problem& problem, const Method& method) { (void)checked_method(problem, method); }

Simulation::Simulation(const Problem& problem, const Method& method)
    : run_(std::make_unique<Run>(problem, checked_method(problem, method))) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

bool Simulation::step_towards(double target) {
  require(std::isfinite(target) && target >= time(), "cannot advance from t = ", time(), " to ",
          target);
  if (target == time()) return false;
  run_->evolution->step(target);
  return true;
}

void Simulation::advance_to(double target) { advance_to(target, {}); }

void Simulation::advance_to(double target, const StepObserver& observer) {
  while (step_towards(target)) {
    if (observer) observer(time());
  }
}

double Simulation::time() const { return run_->evolution->time(); }
const Method& Simulation::method() const { return run_->evolution->method(); }
Statistics Simulation::statistics() const { return run_->evolution->statistics(); }
std::optional<double> Simulation::fold_time() const { return folds_of(*this).time; }
FoldRecord detail::folds_of(const Simulation& run) { return run.run_->evolution->folds(); }

Snapshot Simulation::snapshot() { return snapshot(time()); }

Snapshot Simulation::snapshot(double nearby_time) {
  require(std::isfinite(nearby_time), "a snapshot's time must be finite");
  return run_->evolution->snapshot(nearby_time);
}

std::function<Snapshot()> Simulation::deferred_snapshot(double nearby_time) {
  require(std::isfinite(nearby_time), "a snapshot's time must be finite");
  return run_->evolution->deferred_snapshot(nearby_time);
}

std::map<std::string, Invariant> Simulation::invariants() {
  Invariants now = run_->evolution->invariants();
  for (auto& [name, invariant] : now) invariant.initial = run_->first_invariants.at(name).value;
  return now;
}

SavedState Simulation::save() const { return run_->evolution->save(); }
void Simulation::restore(const SavedState& saved) { run_->evolution->restore(saved); }

}  // namespace shortpulse
