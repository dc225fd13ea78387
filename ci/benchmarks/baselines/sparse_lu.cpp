#include <Eigen/SparseLU>

#include "baselines/baselines.hpp"

namespace baselines {
namespace {

template <int Modes, bool Integration>
class SparseLu final : public SolitonRun {
 public:
  explicit SparseLu(int cells) : SolitonRun(cells, Modes - 1), load_(size()), u_(size()) {
    const Rule rule(points);
    for (int n = 0; n < points; ++n) {
      for (int i = 0; i < u_modes; ++i) basis_(n, i) = rule.basis(n, i);
      for (int i = 0; i < Modes; ++i) projector_(i, n) = rule.projector(n, i);
    }
    std::vector<Eigen::Triplet<double>> entries;
    for (int j = 0; j < cells; ++j) assemble_cell(j, entries);
    Eigen::SparseMatrix<double> matrix(size(), size());
    matrix.setFromTriplets(entries.begin(), entries.end());
    matrix.prune(0.0);
    factors_.compute(matrix);
  }

  void rate(double right_value, const double* state, double* out) override {
    solve(right_value, state);
    for (Eigen::Index j = 0; j < cells_; ++j) {
      const Eigen::Map<const Cell> cell(state + 2 * j * Modes);
      const Values u = basis_ * u_.template segment<u_modes>(j * u_modes);
      const Values rho = basis_.template leftCols<Modes>() * cell.col(0);
      const Values omega = basis_.template leftCols<Modes>() * cell.col(1);
      Eigen::Map<Cell> rates(out + 2 * j * Modes);
      rates.col(0) = -projector_ * u.cwiseProduct(omega);
      rates.col(1) = projector_ * u.cwiseProduct(rho);
    }
  }

 private:
  static constexpr int u_modes = Integration ? Modes + 1 : Modes;
  static constexpr int points = (2 * Modes + u_modes - 1) / 2;  // the fewest that are exact
  using Cell = Eigen::Matrix<double, Modes, 2>;
  using Values = Eigen::Matrix<double, points, 1>;

  [[nodiscard]] Eigen::Index size() const { return Eigen::Index{cells_} * u_modes; }

  /// Row i is u^(right) - (-1)^i u^(left) - (u, L_i') = (omega, L_i), with the flux u^ = u^+. The
  /// integration scheme's extra row makes u continuous at the cell's right edge.
  void assemble_cell(int j, std::vector<Eigen::Triplet<double>>& entries) const {
    const auto sign = [](int power) { return power % 2 == 0 ? 1.0 : -1.0; };
    for (int i = 0; i < u_modes; ++i) {
      for (int l = 0; l < u_modes; ++l) {
        const double stiffness = l < i && (i + l) % 2 == 1 ? 2 : 0;
        const double own = i < Modes ? -sign(i + l) - stiffness : -1;
        entries.emplace_back(j * u_modes + i, j * u_modes + l, own);
        if (j + 1 < cells_) entries.emplace_back(j * u_modes + i, (j + 1) * u_modes + l, sign(l));
      }
    }
  }

  void solve(double right_value, const double* state) {
    for (Eigen::Index j = 0; j < cells_; ++j) {
      const double* const omega = state + (2 * j + 1) * Modes;
      for (int i = 0; i < u_modes; ++i) {
        load_[j * u_modes + i] = i < Modes ? width_ / (2 * i + 1) * omega[i] : 0;
      }
    }
    load_.tail(u_modes).array() -= right_value;
    u_ = factors_.solve(load_);
  }

  std::vector<double> recovered(double right_value) override {
    solve(right_value, state_.data());
    return {u_.begin(), u_.end()};
  }

  Eigen::Matrix<double, points, u_modes> basis_;
  Eigen::Matrix<double, Modes, points> projector_;
  Eigen::SparseLU<Eigen::SparseMatrix<double>> factors_;
  Eigen::VectorXd load_, u_;
};

}  // namespace

std::unique_ptr<SolitonRun> sparse_lu(int cells, int degree, bool integration) {
  if (degree == 2 && integration) return std::make_unique<SparseLu<3, true>>(cells);
  if (degree == 2) return std::make_unique<SparseLu<3, false>>(cells);
  if (degree == 8 && !integration) return std::make_unique<SparseLu<9, false>>(cells);
  throw std::invalid_argument("baseline A is built for P2, and for h1 at P8");
}

}  // namespace baselines
