// From a pulse q(x) to hodograph data. The label y is x itself where any labelling will do (the CD
// route with c = 1); elsewhere it is the one that makes K = r^2 + c^2 <q_y, q_y> equal to 1.
#include <cmath>
#include <numeric>
#include <shortpulse/pulse.hpp>

#include "dg/core/algebra.hpp"
#include "dg/core/legendre.hpp"
#include "dg/core/require.hpp"
#include "dg/core/roots.hpp"
#include "pulse/data/fit.hpp"

namespace shortpulse {

using namespace detail;

namespace {

Components evaluate(const std::vector<Field>& fields, double x) {
  Components values{};
  const Mesh& mesh = fields.front().mesh();
  if (x < mesh.left() || x > mesh.right()) return values;
  for (std::size_t a = 0; a < fields.size(); ++a) values[a] = fields[a](x);
  return values;
}

using Shape = std::shared_ptr<const std::vector<Field>>;

constexpr std::size_t first_cells = 256;  // enough nodes to notice a pulse in a wide domain

class Labelling {
 public:
  Labelling(Equation equation, Shape shape, Route route, const Mesh& pieces)
      : equation_(std::move(equation)), shape_(std::move(shape)), route_(route) {
    require(equation_.has(route), equation_.name, " does not have this route");
    if (route != Route::sine_gordon && equation_.c == 1) return;
    for (const Field& component : *shape_) slope_.push_back(component.derivative());
    const auto y_x = [&](double x) { return Components{1 / at_x(x).rho}; };
    y_.push_back(
        fit(one_by_one(y_x), 1, first_mesh(pieces)).fields.front().antiderivative(pieces.right()));
    for (const double x : y_.front().mesh().edges()) y_edges_.push_back(y_of(x));
  }

  [[nodiscard]] double y_of(double x) const { return y_.empty() ? x : y_.front()(x); }

  [[nodiscard]] Point at_y(double y) const {
    if (y_.empty()) return {.x = y, .q = evaluate(*shape_, y)};
    const auto after =
        y_.front().mesh().edges().begin() +
        (std::lower_bound(y_edges_.begin() + 1, y_edges_.end() - 1, y) - y_edges_.begin());
    return at_x(find_root([&](double x) { return y_of(x) - y; }, *(after - 1), *after, 1e-16));
  }

 private:
  /// The pulse's own pieces, so that none of it is missed; of dense samples, only some.
  static Mesh first_mesh(const Mesh& pieces) {
    std::vector<double> edges;
    for (std::size_t j = 0; j < pieces.cells(); j += 1 + pieces.cells() / 20'000) {
      edges.push_back(pieces.edges()[j]);
    }
    edges.push_back(pieces.right());
    return Mesh(std::move(edges));
  }

  [[nodiscard]] Point at_x(double x) const {
    Point point{.x = x, .q = evaluate(*shape_, x)};
    Components q_x = evaluate(slope_, x);
    if (route_ == Route::sine_gordon) {
      for (double& slope : q_x) slope = std::atan(slope);
      point.z = multiply(equation_.angles, q_x);
      point.rho = rho_of_angles(equation_, point.z);
    } else {
      const double y_x = 1 + equation_.pair(q_x, q_x);
      require(y_x > 0, "the pulse is too steep for ", equation_.name,
              ": 1 + <q_x, q_x> must be positive, but it is ", y_x, " at x = ", x);
      point.rho = 1 / y_x;
    }
    return point;
  }

  Equation equation_;
  Shape shape_;
  Route route_;
  std::vector<Field> slope_;
  std::vector<Field> y_;  // y(x); empty if y = x
  std::vector<double> y_edges_;
};

Problem make_problem(const Equation& equation, Route route, Labelling labelling, Mesh mesh) {
  return {.equation = equation,
          .mesh = std::move(mesh),
          .initial = [shared = std::make_shared<const Labelling>(std::move(labelling))](
                         double y) { return shared->at_y(y); },
          .periodic = route == Route::direct};
}

}  // namespace

double median_spacing(const std::vector<double>& x) {
  std::vector<double> steps(x.size());
  std::adjacent_difference(x.begin(), x.end(), steps.begin());
  const auto middle = steps.begin() + std::ssize(steps) / 2;
  std::nth_element(steps.begin() + 1, middle, steps.end());
  return *middle;
}

Pulse::Pulse(Equation equation, const std::function<Components(double)>& shape, double left,
             double right, const std::vector<double>& landmarks)
    : Pulse(std::move(equation), one_by_one(shape), left, right, landmarks) {}

Pulse::Pulse(Equation equation, const BatchShape& shape, double left, double right,
             const std::vector<double>& landmarks)
    : equation_(std::move(equation)) {
  equation_.validate();
  require(shape.at != nullptr, "the pulse's shape is an empty function");
  Fit fitted =
      fit(shape, equation_.components(), Mesh::uniform(left, right, first_cells), landmarks);
  shape_ = std::make_shared<const std::vector<Field>>(std::move(fitted.fields));
  least_certain_ = fitted.worst_place;
  uncertainty_ = fitted.uncertainty;
  measure();
}

Pulse::Pulse(Equation equation, const std::vector<double>& x, const Matrix& samples)
    : equation_(std::move(equation)) {
  equation_.validate();
  require(samples.size() == equation_.components(), equation_.name, " needs samples of ",
          equation_.components(), " real components, not ", samples.size());
  Fit fitted = interpolate(x, samples);
  spacing_ = median_spacing(x);
  shape_ = std::make_shared<const std::vector<Field>>(std::move(fitted.fields));
  least_certain_ = fitted.worst_place;
  uncertainty_ = fitted.uncertainty;
  measure();
}

Components Pulse::operator()(double x) const { return evaluate(*shape_, x); }

Pulse Pulse::scaled(double factor) const {
  require(std::isfinite(factor), "a pulse's factor must be finite");
  std::vector<Field> fields;
  for (const Field& field : *shape_) {
    fields.emplace_back(field.mesh(), field.degree()).add(factor, field);
  }
  Pulse copy = *this;
  copy.shape_ = std::make_shared<const std::vector<Field>>(std::move(fields));
  copy.uncertainty_ *= std::abs(factor);
  copy.peak_ *= std::abs(factor);
  if (factor == 0) copy.wavenumber_ = 0;
  return copy;
}

Pulse Pulse::continued(double length) const {
  std::vector<double> edges = shape_->front().mesh().edges();
  edges.insert(edges.begin(), left() - length);
  edges.push_back(right() + length);
  const Mesh mesh(std::move(edges));
  const Field ramp = Field::project(Mesh({0, 1}), shape_->front().degree(),
                                    [](double s) { return s * s * s * (10 - 15 * s + 6 * s * s); });
  std::vector<Field> fields;
  for (const Field& field : *shape_) {
    Field& longer = fields.emplace_back(mesh, field.degree());
    for (std::size_t j = 0; j < field.mesh().cells(); ++j)
      std::ranges::copy(field.modes(j), longer.modes(j + 1).begin());
    for (std::size_t i = 0; i < ramp.modes(0).size(); ++i) {
      longer.modes(0)[i] = field(left()) * ramp.modes(0)[i];
      longer.modes(mesh.cells() - 1)[i] = field(right()) * parity(i) * ramp.modes(0)[i];
    }
  }
  Pulse copy = *this;
  copy.shape_ = std::make_shared<const std::vector<Field>>(std::move(fields));
  copy.spacing_ = 0;
  copy.measure();
  return copy;
}

Pulse Pulse::wrapped(Interval period) const {
  constexpr std::size_t overlap = 8;
  const double length = period.right - period.left;
  const double gap = length - (right() - left());
  const bool spans_period = gap >= -spacing_ / 2 && gap <= 3 * spacing_;
  if (!is_sampled() || !spans_period) return *this;
  const std::vector<double>& own = shape_->front().mesh().edges();
  std::vector<double> x;
  Matrix samples(shape_->size());
  const auto add = [&](double place, double shift) {
    x.push_back(place + shift);
    const Components q = (*this)(place);
    for (std::size_t a = 0; a < samples.size(); ++a) samples[a].push_back(q[a]);
  };
  const std::size_t repeated = gap < spacing_ / 2 ? 1 : 0;
  for (std::size_t i = overlap; i-- > repeated;) add(own[own.size() - 1 - i], -length);
  for (const double place : own) add(place, 0);
  for (std::size_t i = repeated; i < overlap; ++i) add(own[i], length);
  return {equation_, x, samples};
}

Mesh Pulse::pieces(double left, double right) const {
  require(left < right, "the domain's left end must be less than its right end");
  const double sliver = 1e-14 * std::max(std::abs(left), std::abs(right));
  std::vector<double> edges{left};
  for (const double x : shape_->front().mesh().edges()) {
    if (x > edges.back() + sliver && x < right - sliver) edges.push_back(x);
  }
  edges.push_back(right);
  return Mesh(std::move(edges));
}

Problem Pulse::problem(Route route, double left, double right, std::size_t cells) const {
  Labelling labelling(equation_, shape_, route, pieces(left, right));
  Mesh mesh = Mesh::uniform(labelling.y_of(left), labelling.y_of(right), cells);
  return make_problem(equation_, route, std::move(labelling), std::move(mesh));
}

Problem Pulse::problem(Route route, const Mesh& mesh_in_x) const {
  Labelling labelling(equation_, shape_, route, pieces(mesh_in_x.left(), mesh_in_x.right()));
  std::vector<double> edges = mesh_in_x.edges();
  for (double& edge : edges) edge = labelling.y_of(edge);
  return make_problem(equation_, route, std::move(labelling), Mesh(std::move(edges)));
}

}  // namespace shortpulse
