// Runs a plain form on the CD route: its free constant if it is periodic, and the flux of H0.
#include "plain/space/plain_system.hpp"

namespace shortpulse::detail {
namespace {

class PlainCoupled final : public PlainSystem {
 public:
  PlainCoupled(const Problem& problem, const Method& method)
      : PlainSystem(problem, method, problem.equation.components() + 1, exact_points(method)),
        keeps_h0_(promises(method).keeps == "H0" && method.integrator == Integrator::conservative &&
                  !problem.source) {}

  Buffer first_state() override {
    Buffer state = projected_data([&](const Point& p) { return equation_.r_of(p.rho); }, &Point::q);
    if (keeps_h0_) first_h0_ = invariants(0, state.data(), nullptr).at("H0").value;
    return state;
  }

  void pass_over(const Part& /*part*/, Pass& pass, const double* state, double* out) override {
    const State now = state_of(pass.inflow, state);
    const Rates rates = evaluate(now);
    write(rates.r_s, "r_s", out, 0, 1);
    write(rates.omega_s, "omega_s", out, 1, equation_.components());
    const Boundary rate_data{pass.inflow.left_rate, pass.inflow.rate};
    const bool by_flux = Expression::of(rates.gamma_flux) != nullptr;
    const Function q_s = by_flux || keeps_h0_ ? recovered(now, rates.omega_s, rate_data) : 0;
    double outflow = 0;
    if (!problem_.periodic)
      outflow =
          by_flux ? own_h0_flux(now, rates, q_s, rate_data) : exact_h0_flux(now, rates, rate_data);
    set_scalar_rates(out, -c_ / 2 * square(now.boundary.right), outflow);
    if (!keeps_h0_) return;
    out[broken_slot] =
        unit * (outflow + integral(space_.project(rates.r_s) * now.pair(rates.q, rates.q) +
                                   2 * now.r * now.pair(rates.q, q_s)));
  }

  Snapshot snapshot(double time, const double* state) override {
    const State now = state_of(inflow(time), state);
    const Field rho = space_.field(space_.project((now.r + (c_ - 1)) / c_));
    return {.equation = equation_,
            .time = time,
            .x = position(rho, state),
            .rho = rho,
            .q = fields(evaluate(now).q),
            .q_y = fields(now.omega),
            .periodic = problem_.periodic};
  }

  Invariants invariants(double time, const double* state, double* /*scratch*/) override {
    const State now = state_of(inflow(time), state);
    const Function q = evaluate(now).q;
    return {{"H0", {.value = integral(now.r * now.pair(q, q)), .outflow = outflow(state)}},
            {"H1", {.value = integral(now.r * now.r + c_ * c_ * now.pair(now.omega, now.omega))}}};
  }

  // H0 is linear in r, so one move along P(W) restores it. Only the error in time is taken off:
  // what the scheme itself loses must show, or a false promise would pass.
  void keep_invariant(double time, double* state, double* /*scratch*/) override {
    if (!keeps_h0_) return;
    const State now = state_of(inflow(time), state);
    const Function q = evaluate(now).q;
    const Function w = space_.project(now.pair(q, q));
    const double defect =
        first_h0_ - outflow(state) + state[broken_slot] / unit - integral(now.r * w);
    // Once the wave has left, W is too small to repair round-off by a small move.
    const double gradient =
        integral(w * w) + 1e-10 * (std::pow(first_h0_, 2) + std::pow(outflow(state), 2));
    if (gradient > 0) write(now.r + defect / gradient * w, "r", state, 0, 1);
  }

 private:
  static constexpr std::size_t broken_slot = 2;  // the change of H0 that the scheme itself makes

  [[nodiscard]] double square(const Components& q) const { return equation_.pair(q, q); }

  [[nodiscard]] Inflow evaluate_inflow(double time) const override {
    const Point right = right_point(time);
    const Point left = problem_.left && !problem_.periodic ? problem_.left(time) : Point{};
    return {.value = right.q,
            .rate = right.q_s,
            .left_value = left.q,
            .left_rate = left.q_s,
            .left_r = equation_.r_of(left.rho),
            .right_r = equation_.r_of(right.rho)};
  }

  [[nodiscard]] State state_of(const Inflow& data, const double* state) override {
    State now{.equation = equation_,
              .flux = method_.flux,
              .c = c_,
              .r = read(state, 0, 1, {{data.left_r}, {data.right_r}}),
              .omega = read(state, 1, equation_.components()),
              .boundary = {data.left_value, data.value},
              .s = data.time,
              .parameters = &method_.parameters};
    if (!problem_.periodic) return now;
    // q_s is periodic only if the integral of r q is zero, which fixes the free constant in q.
    const Components loads = forms_->integral(now.r * evaluate(now).q);
    const double mass = integral(now.r);
    for (std::size_t a = 0; a < equation_.components(); ++a)
      now.boundary.right[a] = -(loads[a] + integral_of_source(data.time, a + 1)) / mass;
    return now;
  }

  /// The flux of q at the ends. The test function 1 shows that it rises by the slope's integral.
  [[nodiscard]] Boundary fluxes(const Function& q, const Function& slope,
                                const Boundary& data) const {
    const bool is_ghost = method_.flux.closure == Closure::ghost;
    const Components right = is_ghost ? forms_->at_ends(space_.traces(q).mean()).right : data.right;
    return {minus(right, forms_->integral(slope)), right};
  }

  /// H0's flux is gamma^2 / c^2 - <q_s, q_s>, with gamma = c^2 <q, q> / 2.
  [[nodiscard]] double exact_h0_flux(const State& now, const Rates& rates,
                                     const Boundary& rate_data) const {
    const auto flux = [&](const Components& q, const Components& q_s) {
      return std::pow(c_ * square(q) / 2, 2) - square(q_s);
    };
    return flux(now.boundary.right, rate_data.right) -
           flux(fluxes(rates.q, now.omega, now.boundary).left,
                minus(rate_data.right, forms_->integral(rates.omega_s)));
  }

  /// In the proof of Proposition 2.2, each square is that of the flux less that of its gap to the
  /// trace.
  [[nodiscard]] double own_h0_flux(const State& now, const Rates& rates, const Function& q_s,
                                   const Boundary& rate_data) const {
    const Boundary gamma = forms_->at_ends(c_ * c_ / 2 * now.pair(rates.q, rates.q));
    const Boundary gamma_flux = forms_->at_ends(rates.gamma_flux);
    const Boundary rate = forms_->at_ends(q_s);
    const Boundary rate_flux = fluxes(q_s, rates.omega_s, rate_data);
    const auto flux = [&](Components Boundary::* end) {
      const double hat = (gamma_flux.*end)[0];
      return (hat * hat - std::pow(hat - (gamma.*end)[0], 2)) / (c_ * c_) -
             (square(rate_flux.*end) - square(minus(rate_flux.*end, rate.*end)));
    };
    return flux(&Boundary::right) - flux(&Boundary::left);
  }

  bool keeps_h0_;  // to round-off in time too, by keep_invariant
  double first_h0_ = 0;
};

}  // namespace

std::unique_ptr<System> make_plain_coupled(const Problem& problem, const Method& method) {
  return std::make_unique<PlainCoupled>(problem, method);
}

}  // namespace shortpulse::detail
