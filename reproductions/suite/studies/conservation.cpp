#include "suite/studies/conservation.hpp"

#include <fmt/format.h>

#include <limits>
#include <numeric>
#include <shortpulse/growth.hpp>

#include "common/io/console.hpp"

namespace shortpulse::harness {
namespace {

/// An invariant may be zero, or nearly, because its density has both signs or the wave is yet to
/// come.
void raise_scales(History& history, Simulation& run) {
  const Snapshot now = run.snapshot();
  const Equation& family = now.equation;
  const auto r = [&](const Point& p) { return family.r_of(p.rho); };
  const auto size = [&](const Components& q) {
    double sum = 0;
    for (std::size_t a = 0; a < family.components(); ++a) {
      for (std::size_t b = 0; b < family.components(); ++b)
        sum += std::abs(family.pairing[a][b] * q[a] * q[b]);
    }
    return sum;
  };
  for (const auto& [name, invariant] : run.invariants()) {
    double scale = std::abs(invariant.value);
    if (name == "H0")
      scale = now.integrate([&](const Point& p) { return std::abs(r(p)) * size(p.q); });
    if (name == "H1")
      scale = now.integrate(
          [&](const Point& p) { return r(p) * r(p) + family.c * family.c * size(p.q_y); });
    double& largest = history.invariants[name].scale;
    largest = worse(largest, std::max(scale, std::abs(invariant.outflow)));
  }
}

History follow(const Case& solved, const std::vector<double>& times, double step,
               const Look& look) {
  Simulation run = start_run(solved);
  std::optional<GrowthCheck> growth;
  if (!solved.accuracy && !solved.scheme().is_collocation())
    growth.emplace(solved.problem_on(solved.cells), run);
  History history{.step = run.method().step};
  raise_scales(history, run);
  constexpr double scale_looks = 8;
  double next_look = solved.end / scale_looks;
  const auto observer = [&](double time) {
    stop_if_requested();
    if (time < next_look && time < solved.end) return;
    next_look = time + solved.end / scale_looks;
    raise_scales(history, run);
  };
  for (const double time : times) {
    const double whole = step == 0 ? time : step * std::floor(time / step + 1e-9);
    run.advance_to(std::max(time - whole < 1e-9 * step ? time : whole, run.time()), observer);
    if (time == solved.end) run.advance_to(time, observer);
    history.stops.push_back(run.time());
    for (const auto& [name, invariant] : run.invariants()) {
      history.invariants[name].at_end = invariant;
      history.invariants[name].drifts.push_back(invariant.drift());
    }
    if (look) look(run, time);
  }
  if (growth)
    growth->require_bounded(run, run.snapshot(), [](double /*time*/) { stop_if_requested(); });
  history.statistics = run.statistics();
  // Each step adds its own round-off. H0 is cubic, and is found from a sum over the whole domain.
  const double roundings = 200 + 10 * std::sqrt(static_cast<double>(history.statistics.steps));
  for (auto& [name, course] : history.invariants) {
    course.floor = course.scale * std::max(roundings * (name == "H0" ? 10 : 1) *
                                               std::numeric_limits<double>::epsilon(),
                                           solved.scatter());
  }
  return history;
}

}  // namespace

Measurement Course::largest_drift(std::string name) const {
  const auto larger = [](double most, double drift) { return worse(most, std::abs(drift)); };
  return measured(std::move(name), std::accumulate(drifts.begin(), drifts.end(), 0.0, larger));
}

std::vector<double> Course::relative_drifts() const {
  std::vector<double> sizes = drifts;
  for (double& size : sizes) size = scale == 0 ? 1e-16 : std::max(std::abs(size) / scale, 1e-16);
  return sizes;
}

History follow(const Case& solved) { return follow(solved, solved.times, 0, {}); }

History follow_closely(const Case& solved, double step, const Look& look) {
  std::vector<double> times(50, solved.end);
  for (std::size_t i = 1; i < times.size(); ++i)
    times[i - 1] = solved.end * static_cast<double>(i) / static_cast<double>(times.size());
  return follow(solved, times, step, look);
}

Finding is_time_error(std::span<const History> runs, const std::string& invariant, int order) {
  std::vector<Level> levels;
  for (const History& run : runs) {
    const std::string name = fmt::format("the step {:.3g}", run.step);
    levels.push_back({1 / run.step, run.invariants.at(invariant).largest_drift(name)});
  }
  const Finding is_round_off = stays_under_floor(levels.back().error);
  return is_round_off.holds() ? is_round_off : falls_at_order(order, levels);
}

void expect_kept_in_time(Study& study, const Member& member, const std::string& name,
                         const History& run) {
  const auto [stepping, order, kept] = promises_in_time(member.solved.method);
  if (kept.empty() || member.solved.has_source()) return;
  study.expect(member, fmt::format("{} keeps {} under {}", name, kept, stepping),
               stays_under_floor(run.invariants.at(kept).largest_drift(kept)));
}

void use_rk4(Member& member, std::size_t /*index*/) {
  if (!member.document.has("time.tableau"))
    member.document.fill("time.integrator", Value::of("rk4"));
}

void check_history(const Member& member) {
  require_invariants(member);
  refuse_key(member, "time.outputs", "this kind of study chooses its own times");
}

Names invariants_of(const Case& solved) {
  if (solved.route() == Route::coupled_dispersionless) return {"H0", "H1"};
  return {solved.route() == Route::direct ? "E0" : "H2"};
}

void note_if_none_is_kept(Study& study, const Member& member, const std::string& name) {
  if (!promises(member.solved.method).keeps.empty() || member.settings.has("dissipates")) return;
  study.expect(member, name + " keeps an invariant", not_judged("its scheme promises none"));
}

}  // namespace shortpulse::harness
