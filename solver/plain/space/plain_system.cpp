#include "plain/space/plain_system.hpp"

#include <numeric>

#include "dg/core/require.hpp"

namespace shortpulse::detail {

PlainSystem::PlainSystem(const Problem& problem, const Method& method, std::size_t unknowns,
                         int points)
    : System(problem, method),
      form_(plain_form(method.scheme)),
      forms_(std::make_shared<Forms>(problem, method, points)),
      space_(forms_->space()),
      equation_(problem_.equation),
      c_(equation_.c),
      unknowns_(unknowns) {
  const Part whole{0, problem.mesh.cells(), 0, padded(start_of(unknowns))};
  divide(whole, {whole});
}

// One trial of all that a step does leaves the memory that every step needs.
Buffer PlainSystem::initial_state() {
  Buffer state = first_state();
  Buffer trial(size);
  rate(0, state.data(), trial.data());
  stable_step(0, state.data());
  keep_invariant(0, (trial = state).data(), nullptr);
  return state;
}

double PlainSystem::stable_step(double time, const double* state) {
  // An absolute tolerance would follow an unstable scheme with ever shorter steps, for hours.
  constexpr double most_growth = 1e6;
  double largest = unit;
  for (std::size_t i = block; i < size; ++i) largest = std::max(largest, std::abs(state[i]));
  if (first_largest_ == 0) first_largest_ = largest;
  if (largest > most_growth * first_largest_)
    throw Breakdown(time, method_.scheme + " is unstable: its unknowns have grown a million times");
  if (!form_.stable_step) return HUGE_VAL;
  const double step = form_.stable_step(space_, state_of({.time = time}, state));
  require(step > 0, "the stable step of ", method_.scheme, " must be positive, and is ", step);
  return step;
}

Components PlainSystem::minus(Components a, const Components& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] -= b[i];
  return a;
}

plain::Function PlainSystem::read(const double* state, std::size_t first, std::size_t count,
                                  const Boundary& data) const {
  const std::size_t cells = forms_->cells;
  return Expression::by_component(count, [&](std::size_t a) {
    Function f = forms_->polynomial(method_.degree);
    forms_->loops.scale(2, forms_->inverse_widths.data(), state + start_of(first + a), cells,
                        forms_->modes, cells, forms_->rows_of(f));
    forms_->set_outer(f, data.left[a], data.right[a]);
    return f;
  });
}

void PlainSystem::write(const Function& rate, const char* name, double* out, std::size_t first,
                        std::size_t count) const {
  require_given(rate, name, count);
  const std::size_t cells = forms_->cells;
  for (std::size_t a = 0; a < count; ++a) {
    const Function f = forms_->computed(forms_->projected(forms_->on_cells(rate, a)));
    forms_->loops.scale(Expression::factor(f) / 2, forms_->widths.data(), forms_->rows_of(f).data,
                        forms_->stride, forms_->modes, cells, {out + start_of(first + a), cells});
  }
  std::fill(out + start_of(unknowns_), out + size, 0);
}

namespace {

/// The pair that has node n of a cell, and the side of the middle on which that node is.
std::pair<const NodePair&, double> from_the_left(const std::vector<NodePair>& rule, std::size_t n) {
  if (n < rule.size()) return {rule[rule.size() - 1 - n], -1};
  return {rule[n - rule.size()], 1};
}

}  // namespace

void PlainSystem::require_given(const Function& f, const char* name, std::size_t count) const {
  require(Expression::of(f) != nullptr && Expression::components(f) == count, "the scheme ",
          method_.scheme, " must give ", name, ", with ", count,
          count == 1 ? " component" : " components");
}

Buffer PlainSystem::projected_data(const std::function<double(const Point&)>& density,
                                   Components Point::* primitive, double period) const {
  const Mesh& mesh = problem_.mesh;
  const std::vector<NodePair>& rule = gauss_pairs(method_.degree + 6);
  const std::size_t slopes = primitive == nullptr ? 0 : equation_.components();
  Buffer state(size);
  Components latest{};
  const auto visit = [&](double y) {
    const Point point = problem_.initial(y);
    for (std::size_t a = 0; a < slopes; ++a) {
      const double value = (point.*primitive)[a];
      latest[a] = period == 0 ? value : value - period * std::round((value - latest[a]) / period);
    }
    return density ? density(point) : 0;
  };
  // The weights are those of the right node, and the odd ones change sign at the left one.
  const auto add = [&](std::size_t unknown, std::size_t cell, const ByMode& weights, double side,
                       double value) {
    for (std::size_t i = 0; i < forms_->modes; ++i, value *= side)
      state[index_of(unknown, cell, i)] += weights[i] * value;
  };
  const std::size_t first_slope = density ? 1 : 0;
  visit(mesh.left());
  for (std::size_t j = 0; j < mesh.cells(); ++j) {
    const Components left = latest;  // is taken off, which limits the cancellation
    for (std::size_t n = 0; n < 2 * rule.size(); ++n) {
      const auto [node, side] = from_the_left(rule, n);
      const double value = visit(mesh.point(j, side * node.xi));
      if (density) add(0, j, node.means, side, value * mesh.width(j) / 2);
      for (std::size_t a = 0; a < slopes; ++a)
        add(first_slope + a, j, node.slope_means, side, -side * (latest[a] - left[a]));
    }
    visit(mesh.edges()[j + 1]);
    for (std::size_t a = 0; a < slopes; ++a)
      add(first_slope + a, j, edge_pair().front().values, 1, (latest[a] - left[a]) / 2);
  }
  require(std::ranges::all_of(state, [](double value) { return std::isfinite(value); }),
          "the initial data are not finite");
  return state;
}

plain::Rates PlainSystem::evaluate(const State& now) const {
  Rates rates = form_.rates(space_, now);
  require_given(rates.q, "q", equation_.components());
  return rates;
}

plain::Function PlainSystem::recovered(State now, const Function& slope,
                                       const Boundary& data) const {
  now.omega = space_.project(slope);
  now.boundary = data;
  return evaluate(now).q;
}

std::vector<Field> PlainSystem::fields(const Function& f) const {
  std::vector<Field> all;
  all.reserve(Expression::components(f));
  for (std::size_t a = 0; a < Expression::components(f); ++a) all.push_back(space_.field(f, a));
  return all;
}

double PlainSystem::integral(const Function& f) const {
  const Components parts = forms_->integral(f);
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

std::unique_ptr<System> make_plain_system(const Problem& problem, const Method& method) {
  const Route route = scheme(method.scheme).route;
  if (route == Route::direct) return make_plain_direct(problem, method);
  if (route == Route::sine_gordon) return make_plain_sine_gordon(problem, method);
  return make_plain_coupled(problem, method);
}

}  // namespace shortpulse::detail
