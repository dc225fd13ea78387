#include "plain/space/forms.hpp"

#include "dg/core/require.hpp"
#include "plain/space/weak_derivative.hpp"

namespace shortpulse {
namespace detail {
namespace {

Eigen::VectorXd widths_of(const Mesh& mesh) {
  const auto cells = static_cast<Eigen::Index>(mesh.cells());
  const Eigen::Map<const Eigen::VectorXd> edges(mesh.edges().data(), cells + 1);
  return edges.tail(cells) - edges.head(cells);
}

}  // namespace

Forms::Forms(const Problem& problem, const Method& method, int points)
    : mesh(problem.mesh),
      degree(method.degree),
      widths(widths_of(mesh)),
      element_(degree, points),
      is_periodic_(problem.periodic),
      is_ghost_(method.flux.closure == Closure::ghost),
      has_left_data_(problem.left) {}

Forms::~Forms() = default;

Forms::Values Forms::on_cells(const Function& f, std::size_t component) const {
  require(component < f.components_ && f.values_.size() == f.components_ * length(),
          "a function on the cells is needed here, and not a number or values at the edges");
  return {&f.values_[component * length()], widths.size(), element_.nodes.size()};
}

Eigen::Map<const Eigen::VectorXd> Forms::on_edges(const Function& f, std::size_t component) const {
  const std::size_t edges = mesh.cells() + 1;
  require(component < f.components_ && f.values_.size() == f.components_ * edges,
          "a flux needs a value at each edge, for each component; make it from traces");
  return {&f.values_[component * edges], widths.size() + 1};
}

plain::Boundary Forms::outer(const Function& f) const {
  (void)on_cells(f, 0);
  plain::Boundary data;
  for (std::size_t a = 0; a < f.components_; ++a) {
    data.left[a] = f.values_[(a + 1) * length() - 2];
    data.right[a] = f.values_[(a + 1) * length() - 1];
  }
  return data;
}

plain::Boundary Forms::at_ends(const Function& f) const {
  const bool is_on_cells = f.values_.size() == f.components_ * length();
  const Eigen::Index last = widths.size() - 1;
  const Eigen::Index points = element_.means.rows();
  plain::Boundary ends;
  for (std::size_t a = 0; a < f.components_; ++a) {
    ends.left[a] = is_on_cells ? on_cells(f, a)(0, points) : on_edges(f, a)[0];
    ends.right[a] = is_on_cells ? on_cells(f, a)(last, points + 1) : on_edges(f, a)[last + 1];
  }
  return ends;
}

plain::Function Forms::function(const std::vector<Modes>& modes,
                                const plain::Boundary& data) const {
  Function f;
  f.components_ = modes.size();
  f.has_top_mode_ = modes.front().cols() > degree + 1;
  f.values_.resize(modes.size() * length());
  for (std::size_t a = 0; a < modes.size(); ++a) {
    Eigen::Map<Eigen::MatrixXd>(&f.values_[a * length()], widths.size(), element_.nodes.size())
        .noalias() = modes[a] * element_.values.topRows(modes[a].cols());
    f.values_[(a + 1) * length() - 2] = data.left[a];
    f.values_[(a + 1) * length() - 1] = data.right[a];
  }
  return f;
}

plain::Function Forms::for_each_component(const Function& f, const plain::Boundary& data,
                                          const std::function<Modes(std::size_t)>& modes) const {
  std::vector<Modes> all(f.components_);
  for (std::size_t a = 0; a < all.size(); ++a) all[a] = modes(a);
  return function(all, data);
}

Forms::Modes Forms::modes(const Function& f, std::size_t component) const {
  return on_cells(f, component).leftCols(element_.means.rows()) * element_.means;
}

Components Forms::integral(const Function& f) const {
  Components integrals{};
  for (std::size_t a = 0; a < f.components_; ++a) {
    const Eigen::VectorXd means =
        on_cells(f, a).leftCols(element_.means.rows()) * element_.means.col(0);
    long double sum = 0;  // so that a measured drift is the state's, and not this sum's
    for (Eigen::Index j = 0; j < means.size(); ++j) sum += widths[j] * means[j];
    integrals[a] = static_cast<double>(sum);
  }
  return integrals;
}

Forms::Modes Forms::weak_form(const Modes& slope_means, const Eigen::VectorXd& flux) const {
  const auto basis_at = [&](Eigen::Index edge) {
    return element_.values.col(element_.means.rows() + edge).head(degree + 1).transpose();
  };
  const Modes form = flux.tail(widths.size()).lazyProduct(basis_at(1)) -
                     flux.head(widths.size()).lazyProduct(basis_at(0)) - 2 * slope_means;
  return form.array().colwise() / widths.array();
}

plain::Traces Forms::traces(const Function& f) const {
  const plain::Boundary data = outer(f);
  const Eigen::Index cells = widths.size();
  plain::Traces both;
  for (Function* side : {&both.minus, &both.plus}) {
    side->components_ = f.components_;
    side->values_.resize(f.components_ * (cells + 1));
  }
  for (std::size_t a = 0; a < f.components_; ++a) {
    Eigen::Map<Eigen::VectorXd> minus(&both.minus.values_[a * (cells + 1)], cells + 1);
    Eigen::Map<Eigen::VectorXd> plus(&both.plus.values_[a * (cells + 1)], cells + 1);
    minus.tail(cells) = on_cells(f, a).col(element_.means.rows() + 1);
    plus.head(cells) = on_cells(f, a).col(element_.means.rows());
    minus[0] = is_periodic_ ? minus[cells] : data.left[a];
    plus[cells] = is_periodic_ ? plus[0] : data.right[a];
    if (is_periodic_ || is_ghost_) continue;
    // With two equal traces, any consistent flux is the datum, or the interior trace.
    minus[0] = plus[0] = has_left_data_ ? minus[0] : plus[0];
    minus[cells] = plus[cells];
  }
  return both;
}

Field Forms::field(const Function& f, std::size_t component) const {
  const Modes low = modes(f, component);
  const auto at_right = element_.values.col(element_.means.rows() + 1);
  Field field(mesh, f.has_top_mode_ ? degree + 1 : degree);
  for (Eigen::Index j = 0; j < low.rows(); ++j) {
    for (int i = 0; i <= degree; ++i) field.modes(j)[i] = low(j, i);
    if (!f.has_top_mode_) continue;
    // The rule may be too short to see this mode, but the trace holds it.
    const double trace = on_cells(f, component)(j, element_.means.rows() + 1);
    field.modes(j).back() =
        (trace - low.row(j).dot(at_right.head(degree + 1))) / at_right[degree + 1];
  }
  return field;
}

const WeakDerivative& Forms::derivative(plain::LinearFlux flux) const {
  require(std::isfinite(flux.minus + flux.plus), "the weights of a flux must be finite");
  // Weights that change with the state must not fill the memory.
  constexpr std::size_t most_kept = 8;
  if (derivatives_.size() > most_kept) derivatives_.clear();
  auto& kept = derivatives_[{flux.minus, flux.plus}];
  if (!kept)
    kept = std::make_unique<WeakDerivative>(*this, element_, flux, is_periodic_, is_ghost_);
  return *kept;
}

}  // namespace detail

namespace plain {

const Mesh& Space::mesh() const { return forms_->mesh; }
int Space::degree() const { return forms_->degree; }
Traces Space::traces(const Function& f) const { return forms_->traces(f); }
Field Space::field(const Function& f, std::size_t component) const {
  return forms_->field(f, component);
}

Function Space::project(const Function& f) const {
  return forms_->for_each_component(f, forms_->outer(f),
                                    [&](std::size_t a) { return forms_->modes(f, a); });
}

Function Space::derivative(const Function& f, const Function& flux) const {
  const Eigen::MatrixXd& slope_means = forms_->element_.slope_means;
  return forms_->for_each_component(f, {}, [&](std::size_t a) {
    return forms_->weak_form(forms_->on_cells(f, a).leftCols(slope_means.rows()) * slope_means,
                             forms_->on_edges(flux, a));
  });
}

Function Space::solve_derivative(const Function& omega, LinearFlux flux,
                                 const Boundary& data) const {
  const detail::WeakDerivative& matrix = forms_->derivative(flux);
  return forms_->for_each_component(omega, data, [&](std::size_t a) {
    return matrix.solve(forms_->modes(omega, a), data.left[a], data.right[a]);
  });
}

Function Space::integrate(const Function& omega, const Boundary& data) const {
  return forms_->for_each_component(omega, data, [&](std::size_t a) {
    const detail::Forms::Modes slope = forms_->modes(omega, a);
    const Eigen::VectorXd& widths = forms_->widths;
    // The integral of L_i from 1 to xi is (L_(i+1) - L_(i-1)) / (2i + 1), with L_(-1) = L_0.
    detail::Forms::Modes q = detail::Forms::Modes::Zero(slope.rows(), slope.cols() + 1);
    for (int i = 0; i <= degree(); ++i) {
      const Eigen::VectorXd term = widths.cwiseProduct(slope.col(i)) / (2 * std::sqrt(2 * i + 1));
      const int below = std::max(i - 1, 0);
      q.col(i + 1) += term / std::sqrt(2 * i + 3);
      q.col(below) -= term / std::sqrt(2 * below + 1);
    }
    double at_right_edge = data.right[a];
    for (Eigen::Index j = q.rows(); j-- > 0;) {
      q(j, 0) += at_right_edge;
      at_right_edge -= widths[j] * slope(j, 0);
    }
    return q;
  });
}

Function Space::without_kernel(const Function& f) const {
  const detail::WeakDerivative& central = forms_->derivative({.minus = 0.5, .plus = 0.5});
  return forms_->for_each_component(
      f, {}, [&](std::size_t a) { return central.without_kernel(forms_->modes(f, a)); });
}

}  // namespace plain
}  // namespace shortpulse
