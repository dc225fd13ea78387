#include "dg/schemes/system.hpp"

namespace shortpulse::detail {

System::System(Problem problem, Method method)
    : problem_(std::move(problem)),
      method_(std::move(method)),
      first_anchor_(problem_.initial(problem_.mesh.right()).x) {
  unit = problem_.mesh.length() / 2 / static_cast<double>(problem_.mesh.cells());
}

void System::divide(const Part& whole, std::vector<Part> parts) {
  whole_ = whole;
  size = whole.size;
  parts_ = std::move(parts);
  for (const Part& part : parts_) slices.push_back({part.offset, part.size});
}

const Inflow& System::inflow(double time) {
  if (!problem_.right && !problem_.left) {
    known_inflows_.front().time = time;
    return known_inflows_.front();
  }
  for (std::size_t i = 0; i < known_times_.size(); ++i) {
    if (known_times_[i] == time) return known_inflows_[i];
  }
  latest_known_ = (latest_known_ + 1) % known_times_.size();
  known_inflows_[latest_known_] = evaluate_inflow(time);
  known_times_[latest_known_] = known_inflows_[latest_known_].time = time;
  return known_inflows_[latest_known_];
}

void System::rate(double time, const double* state, double* out) {
  Pass pass(inflow(time));
  pass_over(whole_, pass, state, out);
  if (problem_.source) add_source(time, out);
}

void System::begin_stage(std::size_t stage, double time) {
  if (stage >= passes_.size()) passes_.resize(stage + 1);
  passes_[stage] = Pass(inflow(time));
}

Point System::right_point(double time) const {
  return problem_.right && !problem_.periodic ? problem_.right(time) : Point{};
}

void System::set_scalar_rates(double* rate, double anchor, double outflow) const {
  std::fill_n(rate, block, 0);
  rate[anchor_slot] = unit * anchor;
  rate[outflow_slot] = unit * outflow;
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
  return rho.antiderivative(first_anchor_ + state[anchor_slot] / unit);
}

}  // namespace shortpulse::detail
