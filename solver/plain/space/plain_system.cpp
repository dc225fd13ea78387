#include "plain/space/plain_system.hpp"

#include <numeric>

#include "dg/core/require.hpp"

namespace shortpulse::detail {

PlainSystem::PlainSystem(const Problem& problem, const Method& method, std::size_t unknowns,
                         int points)
    : System(problem, method),
      form_(plain_form(method.scheme)),
      forms_(problem, method, points),
      space_(forms_.space()),
      equation_(problem_.equation),
      c_(equation_.c) {
  const Part whole{0, problem.mesh.cells(), 0, padded(start_of(unknowns))};
  divide(whole, {whole});
}

double PlainSystem::stable_step(const double* state) {
  // An absolute tolerance would follow an unstable scheme with ever shorter steps, for hours.
  constexpr double most_growth = 1e6;
  double largest = unit;
  for (std::size_t i = block; i < size; ++i) largest = std::max(largest, std::abs(state[i]));
  if (first_largest_ == 0) first_largest_ = largest;
  if (largest > most_growth * first_largest_)
    throw Breakdown(inflow_time(),
                    method_.scheme + " is unstable: its unknowns have grown a million times");
  if (!form_.stable_step) return HUGE_VAL;
  const double step = form_.stable_step(space_, state_of({}, state));
  require(step > 0, "the stable step of ", method_.scheme, " must be positive, and is ", step);
  return step;
}

Components PlainSystem::minus(Components a, const Components& b) {
  std::ranges::transform(a, b, a.begin(), std::minus());
  return a;
}

plain::Function PlainSystem::read(const double* state, std::size_t first, std::size_t count,
                                  const Boundary& data) const {
  std::vector<Modes> modes(count);
  for (std::size_t a = 0; a < count; ++a) {
    const Eigen::Map<const Modes> scaled(state + start_of(first + a), forms_.widths.size(),
                                         method_.degree + 1);
    modes[a] = 2 * (scaled.array().colwise() / forms_.widths.array());
  }
  return forms_.function(modes, data);
}

void PlainSystem::add(const Modes& modes, double* state, std::size_t unknown) const {
  Eigen::Map<Modes>(state + start_of(unknown), modes.rows(), modes.cols()) +=
      forms_.widths.asDiagonal() * modes / 2;
}

void PlainSystem::write(const Function& rate, const char* name, double* out, std::size_t first,
                        std::size_t count) const {
  require_given(rate, name, count);
  std::fill(out + start_of(first), out + size, 0);
  for (std::size_t a = 0; a < count; ++a) add(forms_.modes(rate, a), out, first + a);
}

void PlainSystem::require_given(const Function& f, const char* name, std::size_t count) const {
  require(!Forms::is_number(f) && Forms::components(f) == count, "the scheme ", method_.scheme,
          " must give ", name, ", with ", count, count == 1 ? " component" : " components");
}

Buffer PlainSystem::projected_data(const std::function<double(const Point&)>& density,
                                   Components Point::* primitive, double period) const {
  const Element fine(method_.degree, method_.degree + 6);
  const Eigen::Index cells = forms_.widths.size();
  const Eigen::Index points = fine.means.rows();
  const std::size_t slopes = primitive == nullptr ? 0 : equation_.components();
  Modes densities(cells, points);
  std::vector<Modes> values(slopes, densities);
  std::vector<Eigen::VectorXd> at_edges(slopes, Eigen::VectorXd(cells + 1));
  Components latest{};
  const auto visit = [&](double y) {
    const Point point = problem_.initial(y);
    for (std::size_t a = 0; a < slopes; ++a) {
      const double value = (point.*primitive)[a];
      latest[a] = period == 0 ? value : value - period * std::round((value - latest[a]) / period);
    }
    return density ? density(point) : 0;
  };
  for (Eigen::Index j = 0; j <= cells; ++j) {
    visit(problem_.mesh.edges()[j]);
    for (std::size_t a = 0; a < slopes; ++a) at_edges[a][j] = latest[a];
    for (Eigen::Index n = 0; j < cells && n < points; ++n) {
      densities(j, n) = visit(problem_.mesh.point(j, fine.nodes[n]));
      for (std::size_t a = 0; a < slopes; ++a) values[a](j, n) = latest[a];
    }
  }
  Buffer state(size);
  if (density) add(densities * fine.means, state.data(), 0);
  for (std::size_t a = 0; a < slopes; ++a)
    add(forms_.weak_form(values[a] * fine.slope_means, at_edges[a]), state.data(),
        a + (density ? 1 : 0));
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
  all.reserve(Forms::components(f));
  for (std::size_t a = 0; a < Forms::components(f); ++a) all.push_back(space_.field(f, a));
  return all;
}

double PlainSystem::integral(const Function& f) const {
  const Components parts = forms_.integral(f);
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

std::unique_ptr<System> make_plain_system(const Problem& problem, const Method& method) {
  const Route route = scheme(method.scheme).route;
  if (route == Route::direct) return make_plain_direct(problem, method);
  if (route == Route::sine_gordon) return make_plain_sine_gordon(problem, method);
  return make_plain_coupled(problem, method);
}

}  // namespace shortpulse::detail
