// Runs a plain form on the direct route.
#include "dg/core/require.hpp"
#include "plain/space/plain_system.hpp"

namespace shortpulse::detail {
namespace {

class PlainDirect final : public PlainSystem {
 public:
  PlainDirect(const Problem& problem, const Method& method)
      : PlainSystem(problem, method, 1, exact_points(method)) {}

  Buffer first_state() override {
    const auto u = [&](const Point& point) {
      require(point.rho == 1, method_.scheme, " needs its data as a function of x, with rho = 1");
      return point.q[0];
    };
    Buffer state = projected_data(u, nullptr);
    write(space_.without_kernel(read(state.data(), 0, 1)), "u", state.data(), 0, 1);
    return state;
  }

  void pass_over(const Part& /*part*/, Pass& pass, const double* state, double* out) override {
    const Function u_t = form_.rates(space_, state_of(pass.inflow, state)).u_t;
    write(u_t, "u_t", out, 0, 1);
    // Nothing flows out, but the time loop watches the scalars for values that are not finite.
    set_scalar_rates(out, 0, 0 * integral(u_t));
  }

  Snapshot snapshot(double time, const double* state) override {
    return snapshot_in_x(time, space_.field(read(state, 0, 1)), state);
  }

  Invariants invariants(double /*time*/, const double* state, double* /*scratch*/) override {
    const Function u = read(state, 0, 1);
    return {{"E0", {.value = integral(u * u)}}};
  }

 private:
  [[nodiscard]] Inflow evaluate_inflow(double /*time*/) const override { return {}; }
  [[nodiscard]] State state_of(const Inflow& data, const double* state) override {
    return {.equation = equation_,
            .flux = method_.flux,
            .u = read(state, 0, 1),
            .s = data.time,
            .parameters = &method_.parameters};
  }
};

}  // namespace

std::unique_ptr<System> make_plain_direct(const Problem& problem, const Method& method) {
  return std::make_unique<PlainDirect>(problem, method);
}

}  // namespace shortpulse::detail
