#include "dg/schemes/coupled.hpp"

namespace shortpulse::detail {

CoupledSystem::CoupledSystem(const Problem& problem, const Method& method)
    : KernelSystem(problem, method, problem.equation.components() + 1),
      components_(problem.equation.components()),
      c_(problem.equation.c),
      basis_(diagonalise(problem.equation.pairing)),
      ghost_(method.flux.closure == Closure::ghost),
      jump_signs_(ghost_ ? padded(whole_.cells) : 0) {
  for (std::size_t j = 0; ghost_ && j < whole_.cells; ++j) {
    jump_signs_[j] = parity((whole_.cells - 1 - j) * modes_);
  }
}

Buffer CoupledSystem::initial_state() {
  return project([&](const Point& p) { return problem_.equation.r_of(p.rho); },
                 [&](const Point& p) { return multiply(basis_.to_diagonal, p.q); });
}

void CoupledSystem::pass_over(const Part& part, Pass& pass, const double* state, double* rate) {
  if (problem_.periodic) pass = Pass(periodic_inflow(pass.inflow.time, state, rate));
  pass_components(part, pass, state, rate, false, -c_ * c_);
  if (!part.leftmost()) return;

  // H0's flux is gamma^2 / c^2 - <q_s, q_s>, with gamma = c^2 W / 2.
  const Inflow& right = pass.inflow;
  const double gamma_terms = square(gamma(right.value)) - square(gamma(pass.value));
  const double rate_terms = pair(right.rate) - pair(pass.rate);
  set_scalar_rates(rate, right.anchor_rate,
                   problem_.periodic ? 0 : gamma_terms / (c_ * c_) - rate_terms);
}

Snapshot CoupledSystem::snapshot(double time, const double* state) {
  const Inflow data = inflow_for(time, state, Buffer(problem_.periodic ? size : 0).data());
  std::vector<Field> q;
  std::vector<Field> q_y;
  for (std::size_t a = 0; a < components_; ++a) {
    q.push_back(
        recovered(closed(rows(state, a + 1), whole_.cells, data.left_value[a], data.value[a])));
    q_y.push_back(unscaled(rows(state, a + 1)));
  }
  for (auto* fields : {&q, &q_y}) *fields = multiply(basis_.from_diagonal, *fields);
  Field rho(problem_.mesh, method_.degree);
  for (std::size_t j = 0; j < whole_.cells; ++j) rho.modes(j)[0] = (c_ - 1) / c_;
  rho.add(1 / c_, unscaled(rows(state, 0)));
  return {.equation = problem_.equation,
          .time = time,
          .x = position(rho, state),
          .rho = std::move(rho),
          .q = std::move(q),
          .q_y = std::move(q_y),
          .periodic = problem_.periodic};
}

Invariants CoupledSystem::invariants(double time, const double* state, double* scratch) {
  double h1 = integral_of_square(rows(state, 0));
  for (std::size_t a = 0; a < components_; ++a) {
    h1 += c_ * c_ * basis_.weights[a] * integral_of_square(rows(state, a + 1));
  }
  return {{"H0", {.value = h0(time, state, scratch), .outflow = outflow(state)}},
          {"H1", {.value = h1}}};
}

System::Unknowns CoupledSystem::unknowns_of(const Point& source) const {
  return System::unknowns_of({.rho = source.rho, .q_y = multiply(basis_.to_diagonal, source.q_y)});
}

Inflow CoupledSystem::evaluate_inflow(double time) const {
  const Point right = right_point(time);
  Inflow data{multiply(basis_.to_diagonal, right.q), multiply(basis_.to_diagonal, right.q_s)};
  data.anchor_rate = -c_ / 2 * pair(data.value);
  if ((recipe_.density_flux || ghost_) && problem_.left) {
    const Point left = problem_.left(time);
    data.left_value = multiply(basis_.to_diagonal, left.q);
    data.left_rate = multiply(basis_.to_diagonal, left.q_s);
    data.left_r = problem_.equation.r_of(left.rho);
    data.right_r = problem_.equation.r_of(right.rho);
  }
  return data;
}

/// q's flux at the right end is the datum plus the jump there. With an even count of unknowns, the
/// jump at the left end reaches the right one unchanged, and the two conditions on the mean of the
/// traces fix both.
Recovery CoupledSystem::with_ghost_closure(Input slope, std::size_t count, double left,
                                           double right) {
  const auto [half_rise, top_modes] = kernels_.moments(slope, jump_signs_.data(), count);
  const double mismatch = left - (right - 2 * half_rise);
  const double top = end_value[modes_ - 1];
  const double shift = mismatch / 2 - top_modes / top;
  kernels_.scan_jumps(slope, count, jump_ratio_, top * (mismatch - shift), jumps_.data());
  return {slope, count, right + shift, false, jumps_.data()};
}

void CoupledSystem::pass_components(const Part& part, Pass& pass, const double* state, double* out,
                                    bool squared, double weight) {
  for (std::size_t a = 0; a < components_; ++a) {
    const Ends ends = kernels_.coupled(
        closed(rows(state, a + 1, part), part.cells, pass.inflow.left_value[a], pass.value[a]),
        {.density = rows(state, 0, part),
         .slope_rate = rows(out, a + 1, part),
         .share = rows(out, 0, part),
         .weight = weight * basis_.weights[a],
         .squared = squared,
         .accumulate = a > 0});
    pass.value[a] = ends.left_value;
    pass.rate[a] -= ends.rate_integral;
  }
}

/// q_s is periodic only if the integral of r q is zero, which fixes the free constant in q.
Inflow CoupledSystem::periodic_inflow(double time, const double* state, double* scratch) {
  Pass trial;
  pass_components(whole_, trial, state, scratch, false, 0);
  const double mass = 2 * kernels_.moments(rows(state, 0), half_width_.data(), whole_.cells)[0];
  Inflow data;
  for (std::size_t a = 0; a < components_; ++a)
    data.value[a] = (trial.rate[a] - integral_of_source(time, a + 1)) / mass;
  data.anchor_rate = -c_ / 2 * pair(data.value);
  return data;
}

Inflow CoupledSystem::inflow_for(double time, const double* state, double* scratch) {
  return problem_.periodic ? periodic_inflow(time, state, scratch) : inflow(time);
}

double CoupledSystem::h0(double time, const double* state, double* scratch) {
  Pass pass(inflow_for(time, state, scratch));
  pass_components(whole_, pass, state, scratch, true, 1);
  long double sum = 0;
  for_each_mode([&](auto j, auto i) { sum += rows(state, 0)(j, i) * rows(scratch, 0)(j, i); });
  return static_cast<double>(2 * sum);
}

std::unique_ptr<System> make_coupled_system(const Problem& problem, const Method& method) {
  if (recipe(method.scheme).density_flux) return make_density_flux_system(problem, method);
  return std::make_unique<CoupledSystem>(problem, method);
}

}  // namespace shortpulse::detail
