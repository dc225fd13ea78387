// The six schemes for the CD system. With omega = q_y and P the L2 projection, in each cell
//
//   omega_s = P(r q),   and   r_s = -c^2 P<q, omega>              (h1, h1-central, integration)
//                       or    (r_s, phi) = (gamma, phi_y) - <flux, phi>,  gamma = P(c^2 W / 2)
//                       (h0*)
//
// where q is recovered from omega. The first update keeps H1 = int r^2 + c^2 <omega, omega> with
// any recovery; the second keeps H0 = int r W if both fluxes are central.
#include "equations/algebra.hpp"
#include "schemes/system.hpp"

namespace shortpulse::detail {
namespace {

class CoupledSystem final : public System {
 public:
  CoupledSystem(const Problem& problem, const Method& method)
      : System(problem, method, problem.equation.components() + 1),
        components_(problem.equation.components()),
        c_(problem.equation.c),
        basis_(diagonalise(problem.equation.pairing)),
        flux_(recipe_.recover == Recover::tunable ? method.flux : Flux{0, 0, 0}) {}

  Buffer initial_state() override {
    Buffer state = project([&](const Point& p) { return c_ * p.rho - (c_ - 1); },
                           [&](const Point& p) { return multiply(basis_.to_diagonal, p.q); });
    if (recipe_.keeps == "H0") first_h0_ = h0(0, state.data(), Buffer(size()).data());
    return state;
  }

  void rate(const Part& part, Sweep& sweep, const double* state, double* rate) override {
    if (problem_.periodic) sweep = Sweep(periodic_inflow(state, rate));
    const bool by_flux = recipe_.density_flux;
    sweep_components(part, sweep, state, rate, by_flux, by_flux ? c_ * c_ / 2 : -c_ * c_);
    if (!part.leftmost()) return;

    // H0's flux is gamma^2 / c^2 - <q_s, q_s>. Where a trace differs from the numerical flux, the
    // scheme's own flux has the square of that difference taken off each term.
    const Inflow& right = sweep.inflow;
    double gamma_terms = square(gamma(right.value)) - square(gamma(sweep.value));
    double rate_terms = pair(right.rate) - pair(sweep.rate);
    if (by_flux) {
      gamma_terms = apply_flux(right, state, rate);
      rate_terms -= pair(right_jump_of_rate(rate));
    }
    set_scalar_rates(rate, right.anchor_rate,
                     problem_.periodic ? 0 : gamma_terms / (c_ * c_) - rate_terms);
  }

  Snapshot snapshot(double time, const double* state) override {
    const Components right =
        inflow_for(time, state, Buffer(problem_.periodic ? size() : 0).data()).value;
    std::vector<Field> q;
    std::vector<Field> q_y;
    for (std::size_t a = 0; a < components_; ++a) {
      q.push_back(recovered(recovery(rows(state, a + 1), whole_.cells, right[a])));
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
    if (recipe_.keeps != "H0") return;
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
    if (recipe_.density_flux && problem_.left) {
      data.left_w = pair(multiply(basis_.to_diagonal, problem_.left(time).q));
    }
    return data;
  }

  /// The slopes' rates, and in the density's place weight * P<q, omega> or weight * P(W).
  void sweep_components(const Part& part, Sweep& sweep, const double* state, double* out,
                        bool squared, double weight) {
    for (std::size_t a = 0; a < components_; ++a) {
      const Ends ends =
          kernels_.coupled(recovery(rows(state, a + 1, part), part.cells, sweep.value[a]),
                           {.density = rows(state, 0, part),
                            .slope_rate = rows(out, a + 1, part),
                            .share = rows(out, 0, part),
                            .weight = weight * basis_.weights[a],
                            .squared = squared,
                            .accumulate = a > 0});
      sweep.value[a] = ends.left_value;
      sweep.rate[a] -= ends.rate_integral;
    }
  }

  /// q_s is periodic only if the integral of r q is zero, which fixes the free constant in q.
  Inflow periodic_inflow(const double* state, double* scratch) {
    Sweep trial;
    sweep_components(whole_, trial, state, scratch, false, 0);
    const double mass = 2 * kernels_.moments(rows(state, 0), half_width_.data(), whole_.cells)[0];
    Inflow data;
    for (std::size_t a = 0; a < components_; ++a) data.value[a] = trial.rate[a] / mass;
    data.anchor_rate = -c_ / 2 * pair(data.value);
    return data;
  }

  Inflow inflow_for(double time, const double* state, double* scratch) {
    return problem_.periodic ? periodic_inflow(state, scratch) : inflow(time);
  }

  /// Turns gamma into the density's rate, and returns gamma's part of H0's boundary flux.
  double apply_flux(const Inflow& data, const double* state, double* rate) {
    const Output modes = rows(rate, 0);
    double left_trace = 0;
    double right_trace = 0;
    for (std::size_t i = 0; i < modes_; ++i) {
      left_trace += parity(i) * end_value[i] * modes(0, i);
      right_trace += end_value[i] * modes(whole_.cells - 1, i);
    }
    const double left = problem_.left ? c_ * c_ / 2 * data.left_w : left_trace;
    const double right = gamma(data.value);
    kernels_.diverge(modes, {rows(state, 0), flux_.alpha, flux_.beta, left, right}, cells());
    return square(right) - square(right - right_trace) - square(left) + square(left - left_trace);
  }

  /// The recovered q_s less its datum, at the right end.
  Components right_jump_of_rate(const double* rate) {
    Components jump{};
    const std::size_t last = whole_.cells - 1;
    for (std::size_t a = 0; a < components_; ++a) {
      const Recovery q_s = recovery(rows(rate, a + 1), whole_.cells, 0);
      if (q_s.continuous) break;
      jump[a] = q_s.jumps == nullptr ? -2 * q_s.slope(last, modes_ - 1) : q_s.jumps[last];
      jump[a] /= end_value[modes_ - 1];
    }
    return jump;
  }

  /// Leaves P(W) in the density's place in `scratch`.
  double h0(double time, const double* state, double* scratch) {
    Sweep sweep(inflow_for(time, state, scratch));
    sweep_components(whole_, sweep, state, scratch, true, 1);
    long double sum = 0;
    for_each_mode([&](auto j, auto i) { sum += rows(state, 0)(j, i) * rows(scratch, 0)(j, i); });
    return static_cast<double>(2 * sum);
  }

  std::size_t components_;
  double c_;
  Diagonalised basis_;
  Flux flux_;
  double first_h0_ = 0;
};

}  // namespace

std::unique_ptr<System> make_coupled_system(const Problem& problem, const Method& method) {
  return std::make_unique<CoupledSystem>(problem, method);
}

}  // namespace shortpulse::detail
