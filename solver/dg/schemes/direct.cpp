// The scheme e0, for the short pulse equation on a periodic mesh in x. With D the central DG
// derivative, D^+ its pseudo-inverse and Pi the projection that removes its kernel,
//
//   u_t = D^+ u + Pi w,   (w, phi) = <[F]/[u], phi> - (u^3/6, phi_x),   F = u^4/24.
//
// It keeps E0 = int u^2. Its order is k + 1 for even k, and k for odd k.
#include "dg/core/require.hpp"
#include "dg/schemes/kernel_system.hpp"

namespace shortpulse::detail {
namespace {

class DirectSystem final : public KernelSystem {
 public:
  DirectSystem(const Problem& problem, const Method& method)
      : KernelSystem(problem, method, 1),
        rule_(gauss_rule(points_for_cubes(method.degree)).data()),
        has_sawtooth_(whole_.cells * modes_ % 2 == 0),
        sawtooth_(padded(whole_.cells)) {
    for (std::size_t j = 0; has_sawtooth_ && j < whole_.cells; ++j) {
      sawtooth_[j] = parity(j * modes_);
      if (modes_ == 1) overlap_ += sawtooth_[j] * half_width_[j];
    }
  }

  Buffer initial_state() override {
    const auto u = [](const Point& point) {
      require(point.rho == 1, "e0 needs its data as a function of x, with rho = 1");
      return point.q[0];
    };
    Buffer state = project(u, {});
    remove_kernel(state.data());
    return state;
  }

  void pass_over(const Part& /*part*/, Pass& /*pass*/, const double* state, double* rate) override {
    const Recovery central = recovery(rows(state, 0), whole_.cells, 0);
    if (!has_sawtooth_) {
      // The jump before the first cell must be the last cell's, in which it returns negated.
      const double closing = jumps_[whole_.cells - 1] / 2;
      kernels_.scan_jumps(central.slope, central.cells, jump_ratio_, closing, jumps_.data());
    }
    kernels_.direct(central, cells(), rule_, rows(rate, 0));
    // Nothing flows out, but the time loop watches the scalars for values that are not finite.
    set_scalar_rates(rate, 0, 0 * remove_kernel(rate));
  }

  Snapshot snapshot(double time, const double* state) override {
    return snapshot_in_x(time, unscaled(rows(state, 0)), state);
  }

  Invariants invariants(double /*time*/, const double* state, double* /*scratch*/) override {
    return {{"E0", {.value = integral_of_square(rows(state, 0))}}};
  }

  // The fastest rates are those of advection at speed u^2/2 and of the longest wave under D^+.
  double stable_step(double /*time*/, const double* state) override {
    const Input u = rows(state, 0);
    double advection = 0;
    for (std::size_t j = 0; j < whole_.cells; ++j) {
      double bound = 0;
      for (std::size_t i = 0; i < modes_; ++i) bound += end_value[i] * std::abs(u(j, i));
      bound *= inverse_half_width_[j];
      advection = std::max(advection, bound * bound * inverse_half_width_[j] / 4);
    }
    const auto stiffness = static_cast<double>(modes_ * (modes_ + 1));
    return 2.5 / (stiffness * advection + problem_.mesh.length() / 6);
  }

 private:
  [[nodiscard]] Inflow evaluate_inflow(double /*time*/) const override { return {}; }

  /// D's kernel holds the constants and, if N (k + 1) is even, a sawtooth: +-phi_k in each cell.
  /// Returns the constant that was removed.
  double remove_kernel(double* state) {
    const auto [mean, sawtooth] =
        kernels_.moments({rows(state, 0).data, stride_}, sawtooth_.data(), whole_.cells);
    const double norm = problem_.mesh.length() / 2;
    const double gram = norm * norm - overlap_ * overlap_;
    const std::array amounts{(norm * mean - overlap_ * sawtooth) / gram,
                             (norm * sawtooth - overlap_ * mean) / gram};
    kernels_.subtract(rows(state, 0), sawtooth_.data(), cells(), amounts);
    return amounts[0];
  }

  const Node* rule_;
  bool has_sawtooth_;
  Buffer sawtooth_;
  double overlap_ = 0;  // of the sawtooth with the constants; only at degree 0 on an uneven mesh
};

}  // namespace

std::unique_ptr<System> make_direct_system(const Problem& problem, const Method& method) {
  return std::make_unique<DirectSystem>(problem, method);
}

}  // namespace shortpulse::detail
