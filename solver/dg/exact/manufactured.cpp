#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <shortpulse/exact.hpp>

#include "dg/core/algebra.hpp"
#include "dg/core/require.hpp"

namespace shortpulse {

using namespace detail;

namespace {

class Manufactured {
 public:
  Manufactured(const Equation& equation, bool has_angles, std::vector<Smooth> functions)
      : equation_(equation),
        has_angles_(has_angles),
        to_fields_(has_angles ? inverse(equation.angles) : Matrix()),
        functions_(std::move(functions)) {}

  [[nodiscard]] double rho(double y, double s) const {
    if (!has_angles_) return functions_.front()(y, s).value;
    Components z{};
    for (std::size_t a = 0; a < functions_.size(); ++a) z[a] = functions_[a](y, s).value;
    return rho_of_angles(equation_, z);
  }

  /// The solution without x, and its source.
  [[nodiscard]] std::pair<Point, Point> at(double y, double s) const {
    Point point;
    Point source{.rho = 0};
    const double c = equation_.c;
    const Jet density = has_angles_ ? Jet() : functions_.front()(y, s);
    for (std::size_t a = 0; a < equation_.components(); ++a) {
      const Jet f = functions_[has_angles_ ? a : a + 1](y, s);
      if (has_angles_) {
        std::tie(point.z[a], point.z_y[a], point.q[a], point.q_y[a]) =
            std::tie(f.value, f.y, f.s, f.ys);
        source.z_y[a] = f.ys - std::sin(c * f.value) / c;
      } else {
        std::tie(point.q[a], point.q_y[a], point.q_s[a]) = std::tie(f.value, f.y, f.s);
        source.q_y[a] = f.ys - equation_.r_of(density.value) * f.value;
      }
    }
    if (has_angles_) {
      for (Components* q : {&point.q, &point.q_y}) *q = multiply(to_fields_, *q);
    }
    point.rho = has_angles_ ? rho_of_angles(equation_, point.z) : density.value;
    source.rho = has_angles_ ? 0 : density.s + c * equation_.pair(point.q, point.q_y);
    source.x = c / 2 * equation_.pair(point.q, point.q);
    return {point, source};
  }

 private:
  Equation equation_;
  bool has_angles_;
  Matrix to_fields_;
  std::vector<Smooth> functions_;
};

}  // namespace

Solution manufactured(const Equation& equation, Route route, const std::vector<Smooth>& functions,
                      double right) {
  equation.validate();
  require(route != Route::direct && equation.has(route),
          "a manufactured solution is for the CD or the sine-Gordon route, if ", equation.name,
          " has it");
  const bool has_angles = route == Route::sine_gordon;
  const std::size_t count = equation.components() + (has_angles ? 0 : 1);
  require(functions.size() == count && std::ranges::none_of(functions, std::logical_not()),
          equation.name, " needs ", count, " functions on this route");
  const auto made = std::make_shared<const Manufactured>(equation, has_angles, functions);
  const auto at = [made, right](double y, double s) {
    // The estimate is of the rule of 15 nodes, so the one of 31 is good to round-off.
    using Rule = boost::math::quadrature::gauss_kronrod<double, 31>;
    Point point = made->at(y, s).first;
    point.x = right - Rule::integrate([&](double along) { return made->rho(along, s); }, y, right,
                                      8, 1e-10);
    return point;
  };
  return {.equation = equation, .at = at, .source = [made](double y, double s) {
            return made->at(y, s).second;
          }};
}

}  // namespace shortpulse
