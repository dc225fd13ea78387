// The six schemes for the CD system. With omega = q_y and P the L2 projection, in each cell
//
//   omega_s = P(r q),   and   r_s = -c^2 P<q, omega>              (h1, h1-central, integration)
//                       or    (r_s, phi) = (gamma, phi_y) - <flux, phi>,  gamma = P(c^2 W / 2)
//                       (h0*)
//
// where q is recovered from omega. The first update keeps H1 = int r^2 + c^2 <omega, omega> with
// any recovery; the second keeps H0 = int r W if both fluxes are central. The quotient flux takes
// gamma's flux from the traces of q, and keeps nothing.
#include "core/algebra.hpp"
#include "dg/system.hpp"

namespace shortpulse::detail {
namespace {

class CoupledSystem final : public System {
 public:
  CoupledSystem(const Problem& problem, const Method& method)
      : System(problem, method, problem.equation.components() + 1),
        components_(problem.equation.components()),
        c_(problem.equation.c),
        basis_(diagonalise(problem.equation.pairing)),
        flux_(recipe_.recover == Recover::tunable ? method.flux : Flux{0, 0, 0}),
        ghost_(method.flux.closure == Closure::ghost),
        keeps_h0_(promises(method).keeps == "H0"),
        jump_signs_(ghost_ ? padded(whole_.cells) : 0),
        quotients_(method.flux.gamma == GammaFlux::quotient ? padded(whole_.cells) + block : 0) {
    for (std::size_t j = 0; ghost_ && j < whole_.cells; ++j) {
      jump_signs_[j] = parity((whole_.cells - 1 - j) * modes_);
    }
  }

  Buffer initial_state() override {
    Buffer state = project([&](const Point& p) { return shifted(p.rho); },
                           [&](const Point& p) { return multiply(basis_.to_diagonal, p.q); });
    if (keeps_h0_) first_h0_ = h0(0, state.data(), Buffer(size()).data());
    return state;
  }

  void rate(const Part& part, Pass& pass, const double* state, double* rate) override {
    if (problem_.periodic) pass = Pass(periodic_inflow(state, rate));
    const bool by_flux = recipe_.density_flux;
    pass_components(part, pass, state, rate, by_flux, by_flux ? c_ * c_ / 2 : -c_ * c_);
    if (!part.leftmost()) return;

    // H0's flux is gamma^2 / c^2 - <q_s, q_s>. Where a trace differs from the numerical flux, the
    // scheme's own flux has the square of that difference taken off each term.
    const Inflow& right = pass.inflow;
    const double gamma_terms = by_flux ? apply_flux(right, state, rate)
                                       : square(gamma(right.value)) - square(gamma(pass.value));
    const double rate_terms =
        by_flux ? own_rate_terms(pass, rate) : pair(right.rate) - pair(pass.rate);
    set_scalar_rates(rate, right.anchor_rate,
                     problem_.periodic ? 0 : gamma_terms / (c_ * c_) - rate_terms);
  }

  Snapshot snapshot(double time, const double* state) override {
    const Inflow data = inflow_for(time, state, Buffer(problem_.periodic ? size() : 0).data());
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

  std::map<std::string, Invariant> invariants(double time, const double* state,
                                              double* scratch) override {
    double h1 = integral_of_square(rows(state, 0));
    for (std::size_t a = 0; a < components_; ++a) {
      h1 += c_ * c_ * basis_.weights[a] * integral_of_square(rows(state, a + 1));
    }
    return {{"H0", {.value = h0(time, state, scratch), .outflow = outflow(state)}},
            {"H1", {.value = h1}}};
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

  double stable_step(const double* /*state*/) override {
    if (flux_.alpha == 0) return HUGE_VAL;
    const auto penalty = static_cast<double>(2 * modes_ * (modes_ + 1)) * flux_.alpha;
    return 2.5 * problem_.mesh.narrowest() / penalty;
  }

 private:
  static double square(double value) { return value * value; }
  [[nodiscard]] double shifted(double rho) const { return c_ * rho - (c_ - 1); }
  [[nodiscard]] double gamma(const Components& q) const { return c_ * c_ / 2 * pair(q); }
  [[nodiscard]] double pair(const Components& q) const {
    double sum = 0;
    for (std::size_t a = 0; a < components_; ++a) sum += basis_.weights[a] * q[a] * q[a];
    return sum;
  }

  void for_each_mode(const auto& visit) const {
    for (std::size_t j = 0; j < whole_.cells; ++j) {
      for (std::size_t i = 0; i < modes_; ++i) visit(j, i);
    }
  }

  [[nodiscard]] Inflow evaluate_inflow(double time) const override {
    const Point right = right_point(time);
    Inflow data{multiply(basis_.to_diagonal, right.q), multiply(basis_.to_diagonal, right.q_s)};
    data.anchor_rate = -c_ / 2 * pair(data.value);
    if ((recipe_.density_flux || ghost_) && problem_.left) {
      const Point left = problem_.left(time);
      data.left_value = multiply(basis_.to_diagonal, left.q);
      data.left_rate = multiply(basis_.to_diagonal, left.q_s);
      data.left_r = shifted(left.rho);
      data.right_r = shifted(right.rho);
    }
    return data;
  }

  /// The scheme's recovery, with its closure. Under the ghost closure q's flux at the right end is
  /// the datum plus the jump there. With an even count of unknowns, the jump at the left end
  /// reaches the right one unchanged, and the two conditions on the mean of the traces fix both.
  Recovery closed(Input slope, std::size_t count, double left, double right) {
    if (!ghost_) return recovery(slope, count, right);
    const auto [half_rise, top_modes] = kernels_.moments(slope, jump_signs_.data(), count);
    const double mismatch = left - (right - 2 * half_rise);
    const double top = end_value[modes_ - 1];
    const double shift = mismatch / 2 - top_modes / top;
    kernels_.scan_jumps(slope, count, jump_ratio_, top * (mismatch - shift), jumps_.data());
    return {slope, count, right + shift, false, jumps_.data()};
  }

  /// The slopes' rates, and in the density's place weight * P<q, omega> or weight * P(W).
  void pass_components(const Part& part, Pass& pass, const double* state, double* out, bool squared,
                       double weight) {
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
  Inflow periodic_inflow(const double* state, double* scratch) {
    Pass trial;
    pass_components(whole_, trial, state, scratch, false, 0);
    const double mass = 2 * kernels_.moments(rows(state, 0), half_width_.data(), whole_.cells)[0];
    Inflow data;
    for (std::size_t a = 0; a < components_; ++a) data.value[a] = trial.rate[a] / mass;
    data.anchor_rate = -c_ / 2 * pair(data.value);
    return data;
  }

  Inflow inflow_for(double time, const double* state, double* scratch) {
    return problem_.periodic ? periodic_inflow(state, scratch) : inflow(time);
  }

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

  /// Leaves P(W) in the density's place in `scratch`.
  double h0(double time, const double* state, double* scratch) {
    Pass pass(inflow_for(time, state, scratch));
    pass_components(whole_, pass, state, scratch, true, 1);
    long double sum = 0;
    for_each_mode([&](auto j, auto i) { sum += rows(state, 0)(j, i) * rows(scratch, 0)(j, i); });
    return static_cast<double>(2 * sum);
  }

  std::size_t components_;
  double c_;
  Diagonalised basis_;
  Flux flux_;
  bool ghost_;
  bool keeps_h0_;
  Buffer jump_signs_;  // with which each cell's top mode enters the jump at the right end
  Buffer quotients_;   // gamma's flux at each edge; empty if that flux is central
  double first_h0_ = 0;
};

}  // namespace

std::unique_ptr<System> make_coupled_system(const Problem& problem, const Method& method) {
  return std::make_unique<CoupledSystem>(problem, method);
}

}  // namespace shortpulse::detail
