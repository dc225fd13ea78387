// From a pulse q(x) to hodograph data. The label y is x itself where any labelling will do (the CD
// route with c = 1); elsewhere it is the one that makes K = r^2 + c^2 <q_y, q_y> equal to 1.
#include <cmath>
#include <shortpulse/pulse.hpp>

#include "equations/algebra.hpp"
#include "require.hpp"
#include "space/fit.hpp"
#include "space/roots.hpp"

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

class Labelling {
 public:
  Labelling(Equation equation, std::vector<Field> shape, Route route, double left, double right)
      : equation_(std::move(equation)), shape_(std::move(shape)), route_(route) {
    require(equation_.has(route), equation_.name, " does not have this route");
    require(left < right, "the domain's left end must be less than its right end");
    if (route != Route::sine_gordon && equation_.c == 1) return;
    for (const Field& component : shape_) slope_.push_back(component.derivative());
    const auto y_x = [&](double x) { return Components{1 / at_x(x).rho}; };
    y_.push_back(fit(y_x, 1, left, right).fields.front().antiderivative(right));
  }

  [[nodiscard]] double y_of(double x) const { return y_.empty() ? x : y_.front()(x); }

  [[nodiscard]] Point at_y(double y) const {
    if (y_.empty()) return {.x = y, .q = evaluate(shape_, y)};
    const auto& edges = y_.front().mesh().edges();
    const auto after = std::partition_point(edges.begin() + 1, edges.end() - 1,
                                            [&](double x) { return y_of(x) < y; });
    return at_x(find_root([&](double x) { return y_of(x) - y; }, *(after - 1), *after, 1e-16));
  }

 private:
  [[nodiscard]] Point at_x(double x) const {
    Point point{.x = x, .q = evaluate(shape_, x)};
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
  std::vector<Field> shape_;
  Route route_;
  std::vector<Field> slope_;
  std::vector<Field> y_;  // y(x); empty if y = x
};

Problem make_problem(const Equation& equation, Route route, const Labelling& labelling, Mesh mesh) {
  return {.equation = equation,
          .mesh = std::move(mesh),
          .initial = [labelling](double y) { return labelling.at_y(y); },
          .periodic = route == Route::direct};
}

}  // namespace

Pulse::Pulse(Equation equation, const std::function<Components(double)>& shape, double left,
             double right)
    : equation_(std::move(equation)) {
  equation_.validate();
  require(shape != nullptr, "the pulse's shape is an empty function");
  Fit fitted = fit(shape, equation_.components(), left, right);
  shape_ = std::move(fitted.fields);
  uncertainty_ = fitted.uncertainty;
}

Pulse::Pulse(Equation equation, const std::vector<double>& x, const Matrix& samples)
    : equation_(std::move(equation)) {
  equation_.validate();
  require(samples.size() == equation_.components(), equation_.name, " needs samples of ",
          equation_.components(), " real components, not ", samples.size());
  Fit fitted = interpolate(x, samples);
  shape_ = std::move(fitted.fields);
  uncertainty_ = fitted.uncertainty;
}

Components Pulse::operator()(double x) const { return evaluate(shape_, x); }

Problem Pulse::problem(Route route, double left, double right, std::size_t cells) const {
  const Labelling labelling(equation_, shape_, route, left, right);
  return make_problem(equation_, route, labelling,
                      Mesh::uniform(labelling.y_of(left), labelling.y_of(right), cells));
}

Problem Pulse::problem(Route route, const Mesh& mesh_in_x) const {
  const Labelling labelling(equation_, shape_, route, mesh_in_x.left(), mesh_in_x.right());
  std::vector<double> edges = mesh_in_x.edges();
  for (double& edge : edges) edge = labelling.y_of(edge);
  return make_problem(equation_, route, labelling, Mesh(std::move(edges)));
}

}  // namespace shortpulse
