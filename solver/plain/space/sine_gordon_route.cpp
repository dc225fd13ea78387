// Runs a plain form on the sine-Gordon route.
#include <numbers>

#include "dg/core/algebra.hpp"
#include "plain/space/plain_system.hpp"

namespace shortpulse::detail {
namespace {

class PlainSineGordon final : public PlainSystem {
 public:
  PlainSineGordon(const Problem& problem, const Method& method)
      : PlainSystem(problem, method, problem.equation.components(), method.quadrature) {}

  Buffer first_state() override { return projected_data({}, &Point::z, 2 * std::numbers::pi / c_); }

  void pass_over(const Part& /*part*/, Pass& pass, const double* state, double* out) override {
    const State now = state_of(pass.inflow, state);
    write(evaluate(now).omega_s, "omega_s", out, 0, equation_.components());
    const Components& right = now.boundary.right;
    const Components left = minus(right, forms_->integral(now.omega));
    double outflow = 0;
    const auto flux = [&](double z) { return std::pow(2 * std::sin(c_ * z / 2) / c_, 2); };
    for (std::size_t a = 0; a < equation_.components(); ++a)
      outflow += flux(left[a]) - flux(right[a]);
    set_scalar_rates(out, pass.inflow.anchor_rate, outflow);
  }

  // z_s is the scheme's recovery of omega_s.
  Snapshot snapshot(double time, const double* state) override {
    const Inflow data = inflow(time);
    const State now = state_of(data, state);
    Rates rates = evaluate(now);
    if (problem_.source)
      rates.omega_s = rates.omega_s + read(source(time).data(), 0, equation_.components());
    const std::vector<Field> z = fields(rates.q);
    const Field rho = Field::project(problem_.mesh, method_.degree + 2, [&](double y) {
      Components here{};
      for (std::size_t a = 0; a < z.size(); ++a) here[a] = z[a](y);
      return rho_of_angles(equation_, here);
    });
    const Matrix to_fields = inverse(equation_.angles);
    return {.equation = equation_,
            .time = time,
            .x = position(rho, state),
            .rho = rho,
            .q = multiply(to_fields, fields(recovered(now, rates.omega_s, {.right = data.rate}))),
            .q_y = multiply(to_fields, fields(space_.project(rates.omega_s))),
            .z = z};
  }

  Invariants invariants(double /*time*/, const double* state, double* /*scratch*/) override {
    const Function omega = read(state, 0, equation_.components());
    return {{"H2", {.value = integral(omega * omega), .outflow = outflow(state)}}};
  }

 private:
  [[nodiscard]] Unknowns unknowns_of(const Point& source) const override {
    Unknowns values{};
    std::ranges::copy(source.z_y, values.begin());
    return values;
  }

  [[nodiscard]] Inflow evaluate_inflow(double time) const override {
    const Point right = right_point(time);
    return {.value = right.z,
            .rate = multiply(equation_.angles, right.q),
            .anchor_rate = -c_ / 2 * equation_.pair(right.q, right.q),
            .left_value = problem_.left ? problem_.left(time).z : Components{}};
  }

  [[nodiscard]] State state_of(const Inflow& data, const double* state) override {
    return {.equation = equation_,
            .flux = method_.flux,
            .c = c_,
            .omega = read(state, 0, equation_.components()),
            .boundary = {data.left_value, data.value},
            .s = data.time,
            .parameters = &method_.parameters};
  }
};

}  // namespace

std::unique_ptr<System> make_plain_sine_gordon(const Problem& problem, const Method& method) {
  return std::make_unique<PlainSineGordon>(problem, method);
}

}  // namespace shortpulse::detail
