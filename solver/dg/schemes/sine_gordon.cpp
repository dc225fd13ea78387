// The four schemes for the sine-Gordon equation. For each angle, with theta = c z,
//
//   omega_s = P(sin theta),   theta recovered from omega = theta_y
//
// by the flux theta^+ (sg, order k + 1), by integration cut to degree k (sg-projected, k + 1), by
// integration (sg-integration, k + 2) or by the flux of h2_flux.hpp (k + 1). The last two keep
// H2 = int z_y^2, as far as the sine's quadrature is exact.
#include <numbers>
#include <utility>

#include "dg/core/algebra.hpp"
#include "dg/schemes/h2_flux.hpp"
#include "dg/schemes/kernel_system.hpp"

namespace shortpulse::detail {
namespace {

class SineGordonSystem final : public KernelSystem {
 public:
  SineGordonSystem(const Problem& problem, const Method& method)
      : KernelSystem(problem, method, problem.equation.components()),
        angles_(problem.equation.components()),
        c_(problem.equation.c),
        to_fields_(inverse(problem.equation.angles)),
        rule_(gauss_rule(method.quadrature)) {}

  Buffer initial_state() override {
    const auto theta = [&](const Point& point) { return times_c(point.z); };
    return project({}, theta, 2 * std::numbers::pi);
  }

  void pass_over(const Part& part, Pass& pass, const double* state, double* rate) override {
    double outflow = 0;
    for (std::size_t a = 0; a < angles_; ++a) {
      const Recovery theta = angle(rows(state, a, part), part.cells, pass.value[a], outflow);
      pass.value[a] =
          kernels_.sine(theta, &half_width_[part.first_cell], rule_, rows(rate, a, part))
              .left_value;
      if (!part.leftmost()) continue;
      // The difference of the cosines at the two ends, in a form that a weak wave does not round
      // away.
      const double right = pass.inflow.value[a];
      outflow += 2 * std::sin((pass.value[a] + right) / 2) * std::sin((pass.value[a] - right) / 2);
    }
    if (part.leftmost()) set_scalar_rates(rate, pass.inflow.anchor_rate, 2 * outflow / (c_ * c_));
  }

  Snapshot snapshot(double time, const double* state) override {
    const Inflow data = inflow(time);
    Buffer rates(size);
    rate(time, state, rates.data());
    std::vector<Field> z;
    std::vector<Field> z_s;
    std::vector<Field> z_ys;
    const auto over_c = [&](const Field& theta) {
      return Field(theta.mesh(), theta.degree()).add(1 / c_, theta);
    };
    for (std::size_t a = 0; a < angles_; ++a) {
      double unused = 0;
      const Input sine = rows(std::as_const(rates).data(), a);
      z.push_back(over_c(recovered(angle(rows(state, a), whole_.cells, data.value[a], unused))));
      z_s.push_back(over_c(recovered(recovery(sine, whole_.cells, data.rate[a]))));
      z_ys.push_back(over_c(unscaled(sine)));
    }
    const Field rho = Field::project(problem_.mesh, method_.degree + 2, [&](double y) {
      Components here{};
      for (std::size_t a = 0; a < angles_; ++a) here[a] = z[a](y);
      return rho_of_angles(problem_.equation, here);
    });
    return {.equation = problem_.equation,
            .time = time,
            .x = position(rho, state),
            .rho = rho,
            .q = multiply(to_fields_, z_s),
            .q_y = multiply(to_fields_, z_ys),
            .z = std::move(z)};
  }

  Invariants invariants(double /*time*/, const double* state, double* /*scratch*/) override {
    double h2 = 0;
    for (std::size_t a = 0; a < angles_; ++a) h2 += integral_of_square(rows(state, a)) / (c_ * c_);
    return {{"H2", {.value = h2, .outflow = outflow(state)}}};
  }

 private:
  [[nodiscard]] Components times_c(Components values) const {
    for (double& value : values) value *= c_;
    return values;
  }

  [[nodiscard]] Unknowns unknowns_of(const Point& source) const override {
    Unknowns values{};
    std::ranges::copy(times_c(source.z_y), values.begin());
    return values;
  }

  [[nodiscard]] Inflow evaluate_inflow(double time) const override {
    const Point right = right_point(time);
    return {.value = times_c(right.z),
            .rate = times_c(multiply(problem_.equation.angles, right.q)),
            .anchor_rate = -c_ / 2 * problem_.equation.pair(right.q, right.q)};
  }

  /// How theta is recovered. Adds to `outflow` what sg-h2's jump at the right end carries out.
  Recovery angle(Input slope, std::size_t count, double right_value, double& outflow) {
    Recovery theta = recovery(slope, count, right_value);
    if (recipe_.recover != Recover::keeping_h2) return theta;
    const H2Closure closure = solve_h2_flux(kernels_, theta, modes_, rule_, jumps_.data());
    statistics.missed_interfaces += closure.misses;
    outflow += closure.right_excess;
    theta.jumps = jumps_.data();
    return theta;
  }

  std::size_t angles_;
  double c_;
  Matrix to_fields_;
  const std::vector<Node>& rule_;
};

}  // namespace

std::unique_ptr<System> make_sine_gordon_system(const Problem& problem, const Method& method) {
  return std::make_unique<SineGordonSystem>(problem, method);
}

}  // namespace shortpulse::detail
