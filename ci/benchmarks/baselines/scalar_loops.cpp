#include <algorithm>
#include <array>
#include <stdexcept>

#include "baselines/baselines.hpp"

namespace baselines {
namespace {

template <int K>
class ScalarLoops final : public SolitonRun {
 public:
  explicit ScalarLoops(int cells) : SolitonRun(cells, K) {
    const Rule rule(points);
    for (int n = 0; n < points; ++n) {
      for (int i = 0; i <= K; ++i) {
        basis_[n][i] = rule.basis(n, i);
        projector_[n][i] = rule.projector(n, i);
      }
    }
  }

  void rate(double edge, const double* __restrict state, double* __restrict out) override {
    for (std::ptrdiff_t j = cells_ - 1; j >= 0; --j) {
      const double* const rho = state + 2 * j * modes;
      const double* const omega = rho + modes;
      const Modes u = recover(omega, edge);
      Modes rho_rate{};
      Modes omega_rate{};
      for (int n = 0; n < points; ++n) {
        double u_here = u[0];
        double rho_here = rho[0];
        double omega_here = omega[0];
        for (int i = 1; i <= K; ++i) {
          u_here += basis_[n][i] * u[i];
          rho_here += basis_[n][i] * rho[i];
          omega_here += basis_[n][i] * omega[i];
        }
        for (int i = 0; i <= K; ++i) {
          rho_rate[i] -= projector_[n][i] * (u_here * omega_here);
          omega_rate[i] += projector_[n][i] * (u_here * rho_here);
        }
      }
      for (int i = 0; i <= K; ++i) {
        out[2 * j * modes + i] = rho_rate[i];
        out[(2 * j + 1) * modes + i] = omega_rate[i];
      }
    }
  }

 private:
  static constexpr int modes = K + 1;
  static constexpr int points = 3 * K / 2 + 1;  // the fewest that are exact
  using Modes = std::array<double, modes>;

  /// u with the flux u^+. Moves `edge` from the cell's right edge to its left.
  Modes recover(const double* omega, double& edge) const {
    Modes u{edge - width_ / 2 * omega[0]};
    edge -= width_ * omega[0];
    for (int i = 0; i <= K; ++i) {
      const double share = width_ * (0.5 / (2 * i + 1)) * omega[i];
      if (i > 0) u[i - 1] -= share;
      u[std::min(i + 1, K)] += i < K ? share : -share;
    }
    return u;
  }

  std::vector<double> recovered(double edge) override {
    std::vector<double> u(state_.size() / 2);
    for (std::ptrdiff_t j = cells_ - 1; j >= 0; --j) {
      std::ranges::copy(recover(&state_[(2 * j + 1) * modes], edge), u.begin() + j * modes);
    }
    return u;
  }

  std::array<Modes, points> basis_{};
  std::array<Modes, points> projector_{};
};

}  // namespace

std::unique_ptr<SolitonRun> scalar_loops(int cells, int degree) {
  if (degree == 1) return std::make_unique<ScalarLoops<1>>(cells);
  if (degree == 2) return std::make_unique<ScalarLoops<2>>(cells);
  if (degree == 3) return std::make_unique<ScalarLoops<3>>(cells);
  if (degree == 8) return std::make_unique<ScalarLoops<8>>(cells);
  throw std::invalid_argument("baseline B is built for degrees 1, 2, 3 and 8");
}

}  // namespace baselines
