// Our adaptive integrator beside Boost.Odeint's Fehlberg 7(8), on the same right-hand side and with
// the same absolute tolerance. That is its one pair of order 7 or more. We keep our own because
// Odeint's vector updates cannot use the instruction set that is chosen at run time.
#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/generation.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>

#include "plain/space/systems.hpp"
#include "suite.hpp"

namespace workloads {
namespace {

struct Outcome {
  Snapshot snapshot;
  std::uint64_t evaluations;
};

Outcome by_ours(const Problem& problem, const Method& method) {
  Simulation simulation(problem, method);
  simulation.advance_to(loop_end);
  return {simulation.snapshot(), simulation.statistics().rhs_evaluations};
}

Outcome by_odeint(const Problem& problem, const Method& method) {
  namespace odeint = boost::numeric::odeint;
  using State = detail::Buffer;
  const auto system = detail::make_system(problem, detail::checked_method(problem, method));
  State state = system->initial_state();
  std::uint64_t evaluations = 0;
  const auto rate = [&](const State& at, State& out, double time) {
    ++evaluations;
    system->rate(time, at.data(), out.data());
  };
  odeint::integrate_adaptive(odeint::make_controlled(method.tolerance * system->unit, 0.0,
                                                     odeint::runge_kutta_fehlberg78<State>()),
                             rate, state, 0.0, loop_end, 0.1);
  return {system->snapshot(loop_end, state.data()), evaluations};
}

}  // namespace

void add_odeint_benchmarks() {
  for (const auto& [who, integrate] : {std::pair{"ours", &by_ours}, {"odeint", &by_odeint}}) {
    for (const double tolerance : {1e-8, 1e-10, 1e-12}) {
      add(fmt::format("integrator/{}/{:.0e}/{}", who, tolerance, vector_targets().front()),
          [=, problem = loop_problem(48)](benchmark::State& state) {
            const Method method{.degree = 10, .tolerance = tolerance};
            while (state.KeepRunning()) integrate(problem, method);
            const Outcome outcome = integrate(problem, method);
            state.counters["error"] = errors(outcome.snapshot, loop_soliton()).at("u").linf;
            state.counters["evaluations"] = static_cast<double>(outcome.evaluations);
          });
    }
  }
}

}  // namespace workloads
