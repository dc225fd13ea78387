#include <cmath>
#include <numeric>
#include <shortpulse/field.hpp>

#include "core/legendre.hpp"
#include "core/require.hpp"
#include "core/roots.hpp"

namespace shortpulse {

using namespace detail;

namespace {

Field cell_slope(const Field& field, std::size_t cell) {
  Field alone(Mesh({-1, 1}), field.degree());
  std::ranges::copy(field.modes(cell), alone.modes(0).begin());
  return alone.derivative();
}

}  // namespace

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
  const auto excess = [&](double y) { return (*this)(y)-level; };
  const double round_off = 1e-14 * (std::abs(level) + mesh_.length());
  std::vector<double> found;
  double last = mesh_.left();
  bool above = excess(last) > 0;
  if (std::abs(excess(last)) <= round_off) found.push_back(last);
  const auto visit = [&](double y, double excess_there) {
    if ((excess_there > 0) != above) found.push_back(find_root(excess, last, y, 0));
    above = excess_there > 0;
    last = y;
  };
  const int pieces = 4 * degree() + 1;
  for (std::size_t cell = 0; cell < mesh_.cells(); ++cell) {
    const auto visit_at = [&](double xi) { visit(mesh_.point(cell, xi), at(cell, xi) - level); };
    if (std::abs(modes(cell)[0] - level) > spread(cell)) {
      visit(mesh_.edges()[cell], modes(cell)[0] - level);
      continue;
    }
    visit_at(-1);
    const Field slope = cell_slope(*this, cell);
    const auto slope_at = [&](double xi) { return slope.at(0, xi); };
    for (int piece = 0; piece < pieces; ++piece) {
      const double a = 2.0 * piece / pieces - 1;
      const double b = 2.0 * (piece + 1) / pieces - 1;
      // Stopping at each turning point separates crossings however close they are.
      if (slope_at(a) * slope_at(b) < 0) visit_at(find_root(slope_at, a, b, 1e-15));
      visit_at(b);
    }
  }
  if (std::abs(excess(mesh_.right())) <= round_off) found.push_back(mesh_.right());
  const auto same = [&](double a, double b) { return b - a <= 100 * round_off; };
  found.erase(std::ranges::unique(found, same).begin(), found.end());
  return found;
}

}  // namespace shortpulse
