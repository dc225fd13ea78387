// The members of Simulation that need more than the paper's library.
#include <shortpulse/simulation.hpp>

#include "dg/core/require.hpp"
#include "dg/time/lines.hpp"
#include "plain/space/systems.hpp"
#include "pulse/collocation/collocation.hpp"

namespace shortpulse {
namespace {

std::unique_ptr<detail::Evolution> make_evolution(const Problem& problem, const Method& method) {
  if (scheme(method.scheme).is_collocation()) return detail::make_collocation(problem, method);
  return detail::make_lines(detail::make_system(problem, method), problem, method);
}

}  // namespace

Simulation::Simulation(const Problem& problem, const Method& method)
    : Simulation(make_evolution(problem, detail::checked_method(problem, method))) {}

std::optional<double> Simulation::fold_time() const { return detail::folds_of(*this).time; }

detail::FoldRecord detail::folds_of(const Simulation& run) { return folds_of(*run.evolution_); }

std::function<void()> right_hand_side(const Problem& problem, const Method& method) {
  const Method checked = detail::checked_method(problem, method);
  detail::require(!scheme(checked.scheme).is_collocation(), "collocation has no right-hand side");
  const std::shared_ptr<detail::System> system = detail::make_system(problem, checked);
  return [system, state = system->initial_state(), rate = detail::Buffer(system->size)]() mutable {
    system->rate(0, state.data(), rate.data());
  };
}

}  // namespace shortpulse
