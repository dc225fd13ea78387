#include <cmath>
#include <numeric>
#include <shortpulse/field.hpp>

#include "dg/core/crossings.hpp"
#include "dg/core/legendre.hpp"
#include "dg/core/require.hpp"

namespace shortpulse {

using namespace detail;

Field::Field(Mesh mesh, int degree)
    : mesh_(std::move(mesh)), count_(static_cast<std::size_t>(degree) + 1) {
  require(degree >= 0 && count_ <= max_modes, "a field's degree must be 0 to ", max_modes - 1);
  modes_.resize(mesh_.cells() * count_);
}

Field Field::project(const Mesh& mesh, int degree, const std::function<double(double)>& f) {
  Field field(mesh, degree);
  const auto& rule = projection_rule(field.count_);
  for (std::size_t cell = 0; cell < mesh.cells(); ++cell) {
    const auto modes = field.modes(cell);
    for (const Node& node : rule) {
      const double value = f(mesh.point(cell, node.xi));
      for (std::size_t i = 0; i < modes.size(); ++i) modes[i] += node.weighted[i] * value;
    }
  }
  return field;
}

double Field::at(std::size_t cell, double xi) const {
  const auto local = modes(cell);
  const ModeTable phi = basis_at(xi, count_);
  return std::inner_product(local.begin(), local.end(), phi.begin(), 0.0);
}

double Field::operator()(double y) const {
  const std::size_t cell = mesh_.cell_of(y);
  return at(cell, 2 * (y - mesh_.edges()[cell]) / mesh_.width(cell) - 1);
}

Field& Field::add(double factor, const Field& other) {
  require(other.mesh_.cells() == mesh_.cells() && other.count_ <= count_,
          "only a field with as many cells and no higher degree can be added");
  for (std::size_t cell = 0; cell < mesh_.cells(); ++cell) {
    for (std::size_t i = 0; i < other.count_; ++i) modes(cell)[i] += factor * other.modes(cell)[i];
  }
  return *this;
}

Field Field::derivative() const {
  Field slope(mesh_, std::max(degree() - 1, 0));
  for (std::size_t cell = 0; cell < mesh_.cells(); ++cell) {
    std::array<double, 2> higher{};  // phi_i' holds the lower modes of the other parity
    for (std::size_t i = count_ - 1; i > 0; --i) {
      higher[i % 2] += end_value[i] * modes(cell)[i];
      slope.modes(cell)[i - 1] = end_value[i - 1] * higher[i % 2] * 2 / mesh_.width(cell);
    }
  }
  return slope;
}

Field Field::antiderivative(double right_value) const {
  Field total(mesh_, degree() + 1);
  for (std::size_t cell = mesh_.cells(); cell-- > 0;) {
    const auto out = total.modes(cell);
    for (std::size_t i = 0; i < count_; ++i) {
      const double mode = modes(cell)[i] * mesh_.width(cell) / 2;
      out[i + 1] += rise[i + 1] * mode;
      if (i > 0) out[i - 1] -= rise[i] * mode;
    }
    const double gain = modes(cell)[0] * mesh_.width(cell);
    out[0] += right_value - gain / 2;
    right_value -= gain;
  }
  return total;
}

double Field::integral() const {
  double sum = 0;
  for (std::size_t cell = 0; cell < mesh_.cells(); ++cell) {
    sum += modes(cell)[0] * mesh_.width(cell);
  }
  return sum;
}

double Field::spread(std::size_t cell) const {
  double sum = 0;
  for (std::size_t i = 1; i < count_; ++i) sum += end_value[i] * std::abs(modes(cell)[i]);
  return sum;
}

std::vector<double> Field::crossings(double level) const {
  std::vector<double> found;
  visit_crossings(*this, {&level, 1}, [&](auto cell, auto /*first*/, std::span<const double> xi) {
    found.push_back(mesh_.point(cell, xi[0]));
  });
  return found;
}

}  // namespace shortpulse
