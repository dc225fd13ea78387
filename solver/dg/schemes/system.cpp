#include "dg/schemes/system.hpp"

namespace shortpulse::detail {

System::System(Problem problem, Method method)
    : problem_(std::move(problem)),
      method_(std::move(method)),
      kernels_(kernels_for(method_.vector_target, method_.degree)),
      unit_(problem_.mesh.length() / 2 / static_cast<double>(problem_.mesh.cells())),
      first_anchor_(problem_.initial(problem_.mesh.right()).x) {}

const Inflow& System::inflow(double time) {
  if (time != inflow_time_ && (problem_.right || problem_.left)) inflow_ = evaluate_inflow(time);
  inflow_time_ = time;
  return inflow_;
}

void System::rate(const Inflow& data, const double* state, double* out) {
  Pass pass(data);
  rate(whole_, pass, state, out);
}

Point System::right_point(double time) const {
  return problem_.right && !problem_.periodic ? problem_.right(time) : Point{};
}

void System::set_scalar_rates(double* rate, double anchor, double outflow) const {
  std::fill_n(rate, block, 0);
  rate[anchor_slot] = unit_ * anchor;
  rate[outflow_slot] = unit_ * outflow;
}

Snapshot System::snapshot_in_x(double time, const Field& u, const double* state) const {
  Field rho(problem_.mesh, 0);
  for (std::size_t j = 0; j < problem_.mesh.cells(); ++j) rho.modes(j)[0] = 1;
  return {.equation = problem_.equation,
          .time = time,
          .x = position(rho, state),
          .rho = rho,
          .q = {u},
          .q_y = {u.derivative()},
          .periodic = true};
}

Field System::position(const Field& rho, const double* state) const {
  return rho.antiderivative(first_anchor_ + state[anchor_slot] / unit_);
}

}  // namespace shortpulse::detail
