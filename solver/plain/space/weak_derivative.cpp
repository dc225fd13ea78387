#include "plain/space/weak_derivative.hpp"

#include <Eigen/SparseLU>
#include <random>

#include "dg/core/require.hpp"

namespace shortpulse::detail {

using Eigen::Index;

struct WeakDerivative::Factors : Eigen::SparseLU<Eigen::SparseMatrix<double>> {};

WeakDerivative::WeakDerivative(const Forms& forms, const Element& element, plain::LinearFlux flux,
                               bool is_periodic, bool is_ghost)
    : widths_(forms.widths),
      at_left_(element.values.col(element.nodes.size() - 2).head(forms.degree + 1)),
      at_right_(element.values.col(element.nodes.size() - 1).head(forms.degree + 1)),
      flux_(flux),
      is_periodic_(is_periodic),
      is_ghost_(is_ghost),
      factors_(std::make_unique<Factors>()) {
  const Index cells = widths_.size();
  const Index modes = at_left_.size();
  std::vector<Eigen::Triplet<double>> entries;
  const auto add = [&](Index tested, Index cell, const Eigen::MatrixXd& terms) {
    for (Index i = 0; i < terms.size(); ++i) {
      if (terms(i) == 0) continue;
      entries.emplace_back(tested * modes + i % modes, (cell + cells) % cells * modes + i / modes,
                           terms(i));
    }
  };
  const auto product = [](double weight, const Eigen::VectorXd& test,
                          const Eigen::VectorXd& trace) {
    return Eigen::MatrixXd((weight * test).lazyProduct(trace.transpose()));
  };
  // (phi_m, phi_i') is 0 unless m < i, and is then found by parts, with no round-off of a rule.
  Eigen::MatrixXd volume = product(1, at_right_, at_right_) - product(1, at_left_, at_left_);
  volume.triangularView<Eigen::Upper>().setZero();
  for (Index j = 0; j < cells; ++j) {
    // An open end has the interior trace as its flux on the left, and the datum on the right.
    const bool is_first = j == 0 && !is_periodic;
    const bool is_last = j == cells - 1 && !is_periodic;
    add(j, j,
        product(is_last && !is_ghost ? 0 : flux.minus, at_right_, at_right_) -
            product(is_first && !is_ghost ? 1 : flux.plus, at_left_, at_left_) - volume);
    if (!is_last) add(j, j + 1, product(flux.plus, at_right_, at_left_));
    if (!is_first) add(j, j - 1, product(-flux.minus, at_left_, at_right_));
  }
  // A periodic derivative loses the constants, and a central one on an even count of unknowns a
  // sawtooth too. One more entry for each makes the matrix regular, and changes no solution.
  std::vector<Index> pins;
  if (is_periodic) pins.push_back((cells - 1) * modes);
  if (is_periodic && flux.minus == flux.plus && cells * modes % 2 == 0) pins.push_back(modes - 1);
  for (const Index pin : pins) entries.emplace_back(pin, pin, 1);

  Eigen::SparseMatrix<double> matrix(cells * modes, cells * modes);
  matrix.setFromTriplets(entries.begin(), entries.end());
  factors_->compute(matrix);
  require_bounded_inverse();
  find_kernel(pins);
}

WeakDerivative::~WeakDerivative() = default;

WeakDerivative::Modes WeakDerivative::solved(const Modes& load) const {
  const Eigen::VectorXd by_cells = load.transpose().reshaped();
  const Eigen::VectorXd solution = factors_->solve(by_cells);
  return solution.reshaped(load.cols(), load.rows()).transpose();
}

void WeakDerivative::find_kernel(const std::vector<Index>& pins) {
  for (const Index pin : pins) {
    Modes load = Modes::Zero(widths_.size(), at_left_.size());
    load(pin / load.cols(), pin % load.cols()) = 1;
    const Modes vector = without_kernel(solved(load));
    kernel_.emplace_back(vector / std::sqrt(widths_.dot(vector.rowwise().squaredNorm())));
  }
}

/// An antiderivative of a function under 1 is under the domain's length. A flux that leans to q^-
/// carries errors from the left with a gain in each cell, and no step could follow that.
void WeakDerivative::require_bounded_inverse() const {
  constexpr double most_gain = 100;
  std::minstd_rand random;  // NOLINT(cert-msc*): the same rough load in every run
  Modes load(widths_.size(), at_left_.size());
  for (Index i = 0; i < load.size(); ++i)
    load(i) = widths_[i % load.rows()] * (static_cast<double>(random()) / 0x1p30 - 1);
  if (factors_->info() == Eigen::Success &&
      (solved(load).array().abs() <= most_gain * widths_.sum()).all())
    return;
  throw Breakdown(0, join("the flux ", flux_.minus, " q^- + ", flux_.plus,
                          " q^+ gives no stable q on ", widths_.size(),
                          " cells; its weights should add up to 1, and that of q^+ "
                          "should be at least 1/2"));
}

WeakDerivative::Modes WeakDerivative::solve(const Modes& omega, double left, double right) const {
  const Index last = omega.rows() - 1;
  Modes load = widths_.asDiagonal() * without_kernel(omega);
  if (is_ghost_) load.row(0) += flux_.minus * left * at_left_.transpose();
  if (!is_periodic_) load.row(last) -= (is_ghost_ ? flux_.plus : 1) * right * at_right_.transpose();
  Modes q = solved(load);
  if (is_periodic_) {
    q.col(0).array() +=
        right - flux_.minus * q.row(last).dot(at_right_) - flux_.plus * q.row(0).dot(at_left_);
  }
  return q;
}

WeakDerivative::Modes WeakDerivative::without_kernel(Modes f) const {
  for (const Modes& vector : kernel_)
    f -= widths_.dot(f.cwiseProduct(vector).rowwise().sum()) * vector;
  return f;
}

}  // namespace shortpulse::detail
