#include "workloads.hpp"

namespace workloads {

Solution loop_soliton() { return soliton(equation("sp"), {.p = {1}, .alpha = {4}}); }

Problem loop_problem(std::size_t cells) {
  return open_problem(loop_soliton(), Mesh::uniform(-10, 10, cells));
}

Solution breather(double m) {
  const double n = std::sqrt(1 - m * m);
  return sg_soliton(equation("sp"), {.p = {{m, n}, {m, -n}}, .c = {{0, m / n}, {0, -m / n}}});
}

Problem problem_for(const Scheme& scheme, bool two_components, std::size_t cells) {
  if (scheme.route == Route::direct) {
    const Solution wave = in_x(cn_wave(equation("sp"), {0.65, 1.3}));
    return periodic_problem(wave, Mesh::uniform(0, wave.period_x, cells));
  }
  if (!two_components) return loop_problem(cells);
  return open_problem(
      scheme.route == Route::sine_gordon
          ? sg_soliton(equation("novel-coupled-sp"), {.p = {1}, .c = {1}, .c_tilde = {0.4}})
          : soliton(equation("complex-sp"), {.p = {{1, 0.5}}, .alpha = {4}}),
      Mesh::uniform(-10, 10, cells));
}

}  // namespace workloads
