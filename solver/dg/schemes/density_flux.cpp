// The schemes for the CD system that move r by a flux, which are h0 and its kin. In each cell
//
//   (r_s, phi) = (gamma, phi_y) - <flux, phi>,   gamma = P(c^2 W / 2)
//
// This keeps H0 = int r W if the fluxes of gamma and of q are both central. The quotient flux takes
// gamma's flux from the traces of q, and keeps nothing.
#include "dg/schemes/coupled.hpp"

namespace shortpulse::detail {
namespace {

class DensityFluxSystem final : public CoupledSystem {
 public:
  DensityFluxSystem(const Problem& problem, const Method& method)
      : CoupledSystem(problem, method),
        flux_(recipe_.recover == Recover::tunable ? method.flux : Flux{0, 0, 0}),
        keeps_h0_(promises(method).keeps == "H0" && !problem.source),
        quotients_(method.flux.gamma == GammaFlux::quotient ? padded(whole_.cells) + block : 0) {}

  Buffer initial_state() override {
    Buffer state = CoupledSystem::initial_state();
    if (keeps_h0_) first_h0_ = h0(0, state.data(), Buffer(size).data());
    return state;
  }

  void pass_over(const Part& part, Pass& pass, const double* state, double* rate) override {
    pass_components(part, pass, state, rate, true, c_ * c_ / 2);
    // Where a trace differs from the numerical flux, the scheme's own flux of H0 has the square of
    // that difference taken off each term.
    const double gamma_terms = apply_flux(pass.inflow, state, rate);
    set_scalar_rates(rate, pass.inflow.anchor_rate,
                     gamma_terms / (c_ * c_) - own_rate_terms(pass, rate));
  }

  // H0 is linear in r, and q does not depend on r, so one move along P(W) restores it exactly.
  void keep_invariant(double time, double* state, double* scratch) override {
    if (!keeps_h0_) return;
    const double defect = first_h0_ - outflow(state) - h0(time, state, scratch);
    const Output r = rows(state, 0);
    const Output w = rows(scratch, 0);
    // Once the wave has left, W is too small to repair round-off by a small move.
    double gradient = 1e-10 * (square(first_h0_) + square(outflow(state)));
    for_each_mode([&](auto j, auto i) { gradient += 2 * half_width_[j] * square(w(j, i)); });
    if (gradient == 0) return;
    for_each_mode([&](auto j, auto i) { r(j, i) += defect / gradient * half_width_[j] * w(j, i); });
  }

  double stable_step(double /*time*/, const double* /*state*/) override {
    if (flux_.alpha == 0) return HUGE_VAL;
    const auto penalty = static_cast<double>(2 * modes_ * (modes_ + 1)) * flux_.alpha;
    return 2.5 * problem_.mesh.narrowest() / penalty;
  }

 private:
  /// The traces of an unknown at the two ends of the domain.
  [[nodiscard]] std::array<double, 2> traces(Input modes) const {
    std::array<double, 2> ends{};
    for (std::size_t i = 0; i < modes_; ++i) {
      ends[0] += parity(i) * end_value[i] * modes(0, i);
      ends[1] += end_value[i] * modes(whole_.cells - 1, i);
    }
    return ends;
  }

  /// Fills quotients_. Only the ghost closure has two different traces at an end.
  void find_quotients(const Inflow& data, const double* state) {
    const Cells edges = cells();
    std::ranges::fill(quotients_, 0);
    for (std::size_t a = 0; a < components_; ++a) {
      kernels_.recover_traces(
          closed(rows(state, a + 1), edges.count, data.left_value[a], data.value[a]), edges);
      edges.at_right[-1] = problem_.left ? data.left_value[a] : edges.at_left[0];
      edges.at_left[edges.count] = data.value[a];
      if (!ghost_) {
        edges.at_left[0] = edges.at_right[-1];
        edges.at_right[edges.count - 1] = data.value[a];
      }
      kernels_.add_quotients(edges, c_ * c_ / 6 * basis_.weights[a], quotients_.data());
    }
  }

  /// Turns gamma into the density's rate, and returns gamma's part of H0's boundary flux.
  double apply_flux(const Inflow& data, const double* state, double* rate) {
    const auto [left_trace, right_trace] = traces({rows(rate, 0).data, stride_});
    double left = problem_.left ? gamma(data.left_value) : left_trace;
    double right = gamma(data.value);
    const double* const at_edges = quotients_.empty() ? nullptr : quotients_.data();
    if (at_edges != nullptr) {
      find_quotients(data, state);
      left = at_edges[0];
      right = at_edges[whole_.cells];
    } else if (ghost_) {
      const auto flux = [&](double before, double after, double jump_of_r) {
        return (before + after) / 2 - flux_.beta * (after - before) - flux_.alpha * jump_of_r;
      };
      const auto [left_r, right_r] = traces(rows(state, 0));
      left = flux(left, left_trace, left_r / half_width_[0] - data.left_r);
      right = flux(right_trace, right, data.right_r - right_r / half_width_[whole_.cells - 1]);
    }
    kernels_.diverge(rows(rate, 0),
                     {rows(state, 0), flux_.alpha, flux_.beta, left, right, at_edges}, cells());
    return square(right) - square(right - right_trace) - square(left) + square(left - left_trace);
  }

  /// q_s's part of that flux: at each end, the square of its flux less that of its trace's jump.
  double own_rate_terms(const Pass& pass, const double* rate) {
    const std::size_t last = whole_.cells - 1;
    const Inflow& data = pass.inflow;
    double sum = 0;
    for (std::size_t a = 0; a < components_; ++a) {
      const Recovery q_s = closed(rows(rate, a + 1), whole_.cells, data.left_rate[a], data.rate[a]);
      const double left = pass.rate[a] + (q_s.right_value - data.rate[a]);
      const double left_jump = ghost_ ? data.left_rate[a] - left : 0;
      double right_jump = q_s.jumps == nullptr ? -2 * q_s.slope(last, modes_ - 1) : q_s.jumps[last];
      right_jump = q_s.continuous ? 0 : right_jump / end_value[modes_ - 1];
      sum += basis_.weights[a] *
             (square(q_s.right_value) - square(right_jump) - square(left) + square(left_jump));
    }
    return sum;
  }

  Flux flux_;
  bool keeps_h0_;
  Buffer quotients_;  // gamma's flux at each edge; empty if that flux is central
  double first_h0_ = 0;
};

}  // namespace

std::unique_ptr<System> make_density_flux_system(const Problem& problem, const Method& method) {
  return std::make_unique<DensityFluxSystem>(problem, method);
}

}  // namespace shortpulse::detail
