#include "plain/space/weak_derivative.hpp"

#include <cmath>
#include <random>

#include "dg/core/require.hpp"

namespace shortpulse::detail {
namespace {

using plain::Function;
using plain::LinearFlux;

/// q with no gaps, and with the flux 0 at the right end. Its spare rows hold the flux at each edge
/// and, if `has_traces`, by how much each cell's right trace exceeds it.
Function through_cells(Forms& forms, const Function& omega, std::span<const ByMode> block,
                       bool has_traces) {
  const Function slope = forms.computed(forms.projected(omega));
  const std::size_t modes = block.size() - 2;
  Function q = forms.polynomial(static_cast<int>(modes) - 1, 2);
  const Strip rows = forms.rows_of(q);
  forms.loops.with_modes[forms.modes].multiply(block.first(modes + (has_traces ? 2 : 1)),
                                               forms.rows_of(slope), Expression::factor(slope),
                                               forms.widths.data(), forms.cells, rows);
  rows.row(modes)[forms.cells] = 0;
  forms.loops.scan(1, rows.row(modes) + forms.cells, forms.cells, true);
  return q;
}

void add_flux(Forms& forms, const Function& q, double at_right_end) {
  const Strip rows = forms.rows_of(q);
  const Strip fluxes = rows.from(1, Expression::of(q)->shape.degree + 1);
  forms.loops.pointwise(Pointwise::sum, {rows, fluxes, 1, 1, at_right_end}, 1, forms.cells, rows);
}

/// The gaps d, for which minus (w + parity d_before) + plus d = (1 - minus - plus) flux at each
/// edge. They are found from the end from which an error does not grow, unless the closure says
/// otherwise.
class Gaps {
 public:
  Gaps(Forms& forms, Strip q, EdgeWeights weights)
      : forms_(forms),
        q_(q),
        weights_(weights),
        at_left_(edge_pair().front().values[forms.degree] * parity_),
        backwards_((forms.is_periodic || forms.is_ghost) && leans_left()) {}

  /// Adds them to q, and returns the flux at the right end.
  double close(double left, double right) {
    double first = 0;
    double at_right_end = right;
    if (forms_.is_periodic) first = periodic_start(right);
    if (forms_.is_ghost && !forms_.is_periodic)
      std::tie(first, at_right_end) = ghost_start(left, right);
    sweep(first, at_right_end);
    const Strip top = q_.from(0, forms_.degree);
    forms_.loops.pointwise(Pointwise::sum, {top, {forms_.work.data()}, 1, 1 / at_left_}, 1,
                           forms_.cells, top);
    return at_right_end;
  }

 private:
  /// Leaves the gap at each edge in the row of work, and returns the one that is found last.
  double sweep(double first, double at_right_end) {
    double* const gaps = forms_.work.data();
    const std::size_t cells = forms_.cells;
    if (weights_.theta != nullptr) return sweep_edge_by_edge(first);
    forms_.loops.pointwise(Pointwise::sum,
                           {q_.from(0, forms_.modes + 1), q_.from(1, forms_.modes),
                            -flux_.minus / lead_, excess_ / lead_, excess_ / lead_ * at_right_end},
                           1, cells, {gaps + (backwards_ ? 0 : 1)});
    double* const start = gaps + (backwards_ ? cells : 0);
    *start = first;
    forms_.loops.scan(ratio_, start, cells, backwards_);
    return gaps[backwards_ ? 0 : cells];
  }

  double sweep_edge_by_edge(double gap) {
    for (std::size_t i = 0; i < forms_.cells; ++i) {
      const std::size_t cell = backwards_ ? forms_.cells - 1 - i : i;
      forms_.work[cell + (backwards_ ? 1 : 0)] = gap;
      const double trace = q_.row(forms_.modes + 1)[cell];
      const double ratio = ratio_at(cell + 1);
      gap = backwards_ ? ratio * gap - parity_ * trace : ratio * (gap + parity_ * trace);
    }
    return forms_.work[backwards_ ? 0 : forms_.cells] = gap;
  }

  [[nodiscard]] bool leans_left() const {
    double lean = 0;
    for (std::size_t edge = 1; edge <= (weights_.theta == nullptr ? 1 : forms_.cells); ++edge)
      lean += std::abs(weights_.at(edge).minus) - std::abs(weights_.at(edge).plus);
    return lean > 0;
  }
  /// Of a gap to the one before it.
  [[nodiscard]] double ratio_at(std::size_t edge) const {
    const auto [minus, plus] = weights_.at(edge);
    return -parity_ * (backwards_ ? plus / minus : minus / plus);
  }
  /// Of the last gap to the first.
  [[nodiscard]] double gain() const {
    if (weights_.theta == nullptr) return std::pow(ratio_, static_cast<double>(forms_.cells));
    double product = 1;
    for (std::size_t edge = 1; edge <= forms_.cells; ++edge) product *= ratio_at(edge);
    return product;
  }

  // A central flux may leave a sawtooth open. The first cell then gets no top mode.
  double periodic_start(double at_right_end) {
    if (!weights_.is_central() || forms_.sawtooth.empty())
      return sweep(0, at_right_end) / (1 - gain());
    return forms_.degree == 0 ? 0 : -at_left_ * q_.row(forms_.degree)[0];
  }

  /// The data are the outer traces, and the flux's formula holds at both ends.
  std::pair<double, double> ghost_start(double left, double right) {
    // Each is a number, and its rates with the first gap and with the flux at the right end.
    using Affine = std::array<double, 3>;
    const double terms =
        ratio_ == 1 ? static_cast<double>(forms_.cells) : (1 - gain()) / (1 - ratio_);
    Affine at_left{0, 1, 0};
    Affine at_right{sweep(0, 0), gain(), weights_.theta == nullptr ? excess_ / lead_ * terms : 0};
    if (backwards_) std::swap(at_left, at_right);
    const auto [minus, plus] = flux_;
    const Affine a{plus * at_left[0] + minus * left - (1 - plus) * q_.row(forms_.modes)[0],
                   plus * at_left[1], plus * at_left[2] - (1 - plus)};
    const Affine b{at_right[0] - right, at_right[1], at_right[2] + 1};
    const double determinant = a[1] * b[2] - a[2] * b[1];
    return {(a[2] * b[0] - a[0] * b[2]) / determinant, (a[0] * b[1] - a[1] * b[0]) / determinant};
  }

  Forms& forms_;
  Strip q_;
  EdgeWeights weights_;
  LinearFlux flux_ = weights_.first;
  double parity_ = forms_.degree % 2 == 0 ? 1 : -1;
  double at_left_;  // the value of the top mode there
  bool backwards_;
  double excess_ = 1 - flux_.minus - flux_.plus;
  double lead_ = backwards_ ? flux_.minus * parity_ : flux_.plus;
  double ratio_ = ratio_at(0);
};

Function solved(Forms& forms, const Function& omega, EdgeWeights flux, double left, double right) {
  const bool has_gaps = flux.theta != nullptr || flux.first.minus != 0 || flux.first.plus != 1;
  Function q =
      through_cells(forms, forms.is_periodic ? less_kernel(forms, omega, flux.is_central()) : omega,
                    forms.weak_block, has_gaps);
  add_flux(forms, q, has_gaps ? Gaps(forms, forms.rows_of(q), flux).close(left, right) : right);
  forms.set_outer(q, left, right);
  return q;
}

bool is_surely_stable(const Forms& forms, EdgeWeights weights) {
  for (std::size_t edge = 0; edge <= (weights.theta == nullptr ? 0 : forms.cells); ++edge) {
    const auto [minus, plus] = weights.at(edge);
    const double lean =
        forms.is_periodic && weights.theta == nullptr ? std::abs(plus - minus) : plus - minus;
    const bool leans_enough = lean >= (forms.is_periodic || forms.is_ghost ? 1e-3 : 0);
    if (!(std::abs(minus + plus - 1) <= 1e-12) || !(leans_enough || weights.is_central()))
      return false;
  }
  return true;
}

/// An antiderivative of a function under 1 is under the domain's length. A flux that leans to q^-
/// carries errors from the left with a gain in each cell, and no step could follow that.
void require_bounded_inverse(Forms& forms, EdgeWeights weights) {
  const LinearFlux flux = weights.first;
  constexpr double most_gain = 100;
  require(std::isfinite(flux.minus + flux.plus), "the weights of a flux must be finite");
  std::minstd_rand random;  // NOLINT(cert-msc*): the same rough load in every run
  const Function load = forms.polynomial(forms.degree);
  for (std::size_t i = 0; i < forms.modes; ++i)
    std::generate_n(forms.rows_of(load).row(i), forms.cells,
                    [&] { return static_cast<double>(random()) / 0x1p30 - 1; });
  const Function q = solved(forms, load, weights, 0, 0);
  const auto is_bounded = [&](double mode) {
    return std::abs(mode) <= most_gain * forms.mesh.length();
  };
  for (std::size_t i = 0; i < forms.modes; ++i) {
    if (std::ranges::all_of(std::span(forms.rows_of(q).row(i), forms.cells), is_bounded)) continue;
    const std::string formula = weights.theta == nullptr
                                    ? join(flux.minus, " q^- + ", flux.plus, " q^+")
                                    : "with these weights";
    throw Breakdown(
        0, join("the flux ", formula, " gives no stable q on ", forms.cells,
                " cells; its weights should add up to 1, and that of q^+ should be at least 1/2"));
  }
}

}  // namespace

Function integrated(Forms& forms, const Function& omega, double left, double right) {
  Function q = through_cells(forms, omega, forms.exact_block, false);
  add_flux(forms, q, right);
  forms.set_outer(q, left, right);
  return q;
}

Function weak_solution(Forms& forms, const Function& omega, EdgeWeights flux, double left,
                       double right) {
  if (!is_surely_stable(forms, flux)) require_bounded_inverse(forms, flux);
  return solved(forms, omega, flux, left, right);
}

Function less_kernel(Forms& forms, const Function& f, bool is_central) {
  // This projection has new rows, which are free to change.
  Function result = forms.computed(
      forms.deferred(Forms::Kind::projection, Expression::times(1, Expression::of(f))));
  const Loops& loops = forms.loops;
  const Strip means = forms.rows_of(result);
  const Strip top = means.from(0, forms.degree);
  if (forms.is_periodic) {
    const double mean =
        loops.dot(means.data, forms.widths.data(), forms.cells) / forms.mesh.length();
    loops.pointwise(Pointwise::line, {.a = means, .gamma = -mean}, 1, forms.cells, means);
  }
  if (is_central && !forms.sawtooth.empty()) {
    loops.scale(1, forms.widths.data(), top.data, 0, 1, forms.cells, {forms.work.data()});
    const double share = loops.dot(forms.work.data(), forms.sawtooth.data(), forms.cells);
    loops.pointwise(Pointwise::sum, {top, {forms.sawtooth.data()}, 1, -share}, 1, forms.cells, top);
  }
  forms.set_outer(result, 0, 0);
  return Expression::factor(f) * result;
}

}  // namespace shortpulse::detail
