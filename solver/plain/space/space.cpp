// plain::Space, component by component.
#include <cmath>
#include <numbers>

#include "plain/space/weak_derivative.hpp"

namespace shortpulse::plain {

using detail::Expression;
using Kind = Expression::Kind;

namespace {

Function for_each(const detail::Forms& forms, const Function& f, const auto& operation) {
  return Expression::by_component(
      Expression::components(f), [&](std::size_t a) { return operation(forms.on_cells(f, a), a); });
}

}  // namespace

const Mesh& Space::mesh() const { return forms_->mesh; }
int Space::degree() const { return forms_->degree; }

Function Space::y() const {
  Function y = forms_->polynomial(std::max(degree(), 1));
  const detail::Strip modes = forms_->rows_of(y);
  for (int i = 2; i <= degree(); ++i) std::fill_n(modes.row(i), forms_->cells, 0);
  const std::vector<double>& edges = mesh().edges();
  for (std::size_t j = 0; j < forms_->cells; ++j) {
    modes.row(0)[j] = (edges[j] + edges[j + 1]) / 2;
    modes.row(1)[j] = forms_->widths[j] * (std::numbers::inv_sqrt3 / 2);
  }
  forms_->set_outer(y, edges.front(), edges.back());
  return y;
}

double Space::integral(const Function& f, std::size_t component) const {
  if (component == 0 && Expression::of(f) == nullptr)
    return Expression::factor(f) * mesh().length();
  return forms_->integral(forms_->on_cells(f, component))[0];
}

Function Space::project(const Function& f) const {
  return for_each(*forms_, f,
                  [&](const Function& one, std::size_t /*a*/) { return forms_->projected(one); });
}

Function Space::derivative(const Function& f, const Function& flux) const {
  return for_each(*forms_, f, [&](const Function& one, std::size_t a) {
    return forms_->deferred(Kind::derivative, one, forms_->on_edges(flux, a));
  });
}

Function Space::solve_derivative(const Function& omega, LinearFlux flux,
                                 const Boundary& data) const {
  return for_each(*forms_, omega, [&](const Function& one, std::size_t a) {
    return weak_solution(*forms_, one, {flux}, data.left[a], data.right[a]);
  });
}

Function Space::solve_derivative(const Function& omega, const Function& theta,
                                 const Boundary& data) const {
  return for_each(*forms_, omega, [&](const Function& one, std::size_t a) {
    const Function own = Expression::component(theta, a);
    const bool varies = Expression::of(own) != nullptr;
    const Function values = varies ? forms_->sampled(forms_->on_edges(own, 0), {}) : own;
    const std::span<const double> at_edges(varies ? forms_->rows_of(values).data : nullptr,
                                           varies ? forms_->cells + 1 : 0);
    const double first = varies ? at_edges.front() : Expression::factor(own);
    const bool is_uniform = std::ranges::count(at_edges, first) == std::ssize(at_edges);
    return weak_solution(*forms_, one, {{1 - first, first}, is_uniform ? nullptr : at_edges.data()},
                         data.left[a], data.right[a]);
  });
}

Function Space::integrate(const Function& omega, const Boundary& data) const {
  return for_each(*forms_, omega, [&](const Function& one, std::size_t a) {
    return integrated(*forms_, one, data.left[a], data.right[a]);
  });
}

Function Space::without_kernel(const Function& f) const {
  return for_each(*forms_, f, [&](const Function& one, std::size_t /*a*/) {
    return less_kernel(*forms_, one, true);
  });
}

Traces Space::traces(const Function& f) const {
  const Function both = for_each(*forms_, f, [&](const Function& one, std::size_t /*a*/) {
    return forms_->deferred(Kind::traces, one);
  });
  const auto side = [&](double row) {
    return Expression::by_component(Expression::components(both), [&](std::size_t a) {
      const int nodes = 1 + Expression::of(both, a)->shape.nodes;
      Function one = forms_->make(Kind::side, {.is_on_edges = true, .nodes = nodes},
                                  Expression::component(both, a));
      Expression::of(one)->constant = row;
      return one;
    });
  };
  return {.minus = side(1), .plus = side(0)};
}

Field Space::field(const Function& f, std::size_t component) const {
  const Function one = forms_->on_cells(f, component);
  const Function low = forms_->computed(forms_->projected(one));
  const bool has_top_mode = Expression::of(one)->shape.degree > degree();
  Field field(mesh(), degree() + (has_top_mode ? 1 : 0));
  for (std::size_t j = 0; j < forms_->cells; ++j) {
    for (std::size_t i = 0; i < forms_->modes; ++i)
      field.modes(j)[i] = Expression::factor(low) * forms_->rows_of(low).row(i)[j];
  }
  if (!has_top_mode) return field;
  // The rule may be too short to see this mode, but the trace holds it.
  const Function rest = forms_->make(Kind::modes, {});
  const double* const traces = forms_->at_edges(one - low, *Expression::of(rest)).row(1);
  for (std::size_t j = 0; j < forms_->cells; ++j)
    field.modes(j).back() = traces[j] / detail::edge_pair().front().values[degree() + 1];
  return field;
}

std::span<const double> Space::bounds(const Function& f, std::size_t component) const {
  const Function low = forms_->computed(forms_->projected(forms_->on_cells(f, component)));
  const std::span<double> sums(forms_->work.data(), forms_->cells);
  std::ranges::fill(sums, 0);
  for (std::size_t i = 0; i < forms_->modes; ++i) {
    const double largest =
        std::abs(Expression::factor(low)) * detail::edge_pair().front().values[i];
    const double* const modes = forms_->rows_of(low).row(i);
    for (std::size_t j = 0; j < sums.size(); ++j) sums[j] += largest * std::abs(modes[j]);
  }
  return sums;
}

}  // namespace shortpulse::plain
