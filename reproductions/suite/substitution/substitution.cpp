#include "suite/substitution/substitution.hpp"

namespace shortpulse::harness {

const SubstitutionTable& substitutions() {
  static const SubstitutionTable all = [] {
    SubstitutionTable table = of_equations();
    table.merge(of_schemes());
    return table;
  }();
  return all;
}

const Solution& one_loop() {
  static const Solution loop = soliton(equation("sp"), {{1}, {4}});
  return loop;
}

Problem loop_problem(double left, double right, std::size_t cells) {
  return open_problem(one_loop(), Mesh::uniform(left, right, cells));
}

Snapshot solved_to(double end, const Problem& problem, const Method& method) {
  Simulation simulation(problem, method);
  simulation.advance_to(end);
  return simulation.snapshot();
}

}  // namespace shortpulse::harness
