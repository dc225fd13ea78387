#include "suite/studies/conservation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "suite/studies/criteria.hpp"

namespace shortpulse::harness {

Measurement change_measurement(std::string name, double change, const Invariant& invariant) {
  return {std::move(name), change, 1e-13 + 1e-14 * std::abs(invariant.initial)};
}

Finding kept_to_round_off(const std::string& run, const std::string& invariant,
                          double relative_drift) {
  return {fmt::format("{} keeps {} to {:g} under the conservative integrator", run, invariant,
                      criteria::round_off_drift(invariant)),
          criteria::is_kept(invariant, relative_drift),
          fmt::format("relative drift {:.1e}", relative_drift)};
}

Invariants invariants_at_start(const Case& solved) {
  return Simulation(solved.problem_on(16), {.scheme = solved.method.scheme, .fixed_mesh = true})
      .invariants();
}

void check_history(const Member& member) {
  require_time_to_pass(member);
  refuse_key(member, "time.outputs", "this kind of study chooses its own times");
}

double History::largest_drift(const std::string& invariant) const {
  double largest = 0;
  for (const double drift : drifts.at(invariant))
    largest = criteria::worse(largest, std::abs(drift));
  return largest;
}

std::vector<double> History::relative_drift(const std::string& invariant) const {
  std::vector<double> sizes = drifts.at(invariant);
  for (double& size : sizes) size = std::max(std::abs(size / at_end.at(invariant).initial), 1e-16);
  return sizes;
}

History record_history(Case solved, std::size_t intervals, bool with_errors) {
  solved.times.clear();
  for (std::size_t i = 1; i <= intervals; ++i)
    solved.times.push_back(solved.end * static_cast<double>(i) / static_cast<double>(intervals));
  History history{solved.times};
  CheckedSolve solve = solved.solver();
  solve.advance(heeding_signals([&](std::size_t /*index*/, const Snapshot& now) {
    history.at_end = solve.simulation().invariants();
    for (const auto& [name, invariant] : history.at_end)
      history.drifts[name].push_back(invariant.drift());
    if (with_errors) history.errors.push_back(errors(now, exact_solution(solved)).at("u").linf);
  }));
  history.statistics = solve.simulation().statistics();
  return history;
}

}  // namespace shortpulse::harness
