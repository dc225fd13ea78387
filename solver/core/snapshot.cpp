#include <cmath>
#include <numeric>
#include <shortpulse/snapshot.hpp>

#include "core/legendre.hpp"

namespace shortpulse {

using namespace detail;

Point Snapshot::at(std::size_t cell, double xi) const {
  const ModeTable phi = basis_at(xi, std::max(x.degree(), q.front().degree()) + 1);
  const auto value = [&](const Field& field) {
    const auto modes = field.modes(cell);
    return std::inner_product(modes.begin(), modes.end(), phi.begin(), 0.0);
  };
  Point point{.x = value(x), .rho = value(rho)};
  for (std::size_t a = 0; a < q.size(); ++a) {
    point.q[a] = value(q[a]);
    point.q_y[a] = value(q_y[a]);
    if (!z.empty()) point.z[a] = value(z[a]);
  }
  return point;
}

Point Snapshot::at(double y) const {
  const std::size_t cell = mesh().cell_of(y);
  return at(cell, 2 * (y - mesh().edges()[cell]) / mesh().width(cell) - 1);
}

std::vector<Point> Snapshot::branches(double position) const {
  std::vector<Point> found;
  const auto collect = [&](double level) {
    for (const double y : x.crossings(level)) {
      if (periodic && y > mesh().right() - 1e-12 * mesh().length()) continue;  // the next period's
      found.push_back(at(y));
      found.back().x = position;
    }
  };
  if (!periodic) {
    collect(position);
    return found;
  }
  // Loops can overhang several periods, but x varies by no more than the length in y.
  const double period = rho.integral();
  const double nearest = x(mesh().left()) + std::remainder(position - x(mesh().left()), period);
  const int reach = static_cast<int>(std::ceil(mesh().length() / std::abs(period)));
  for (int shift = reach; shift >= -reach; --shift) collect(nearest + shift * period);
  return found;
}

double Snapshot::integrate(const std::function<double(const Point&)>& density) const {
  double sum = 0;
  for (std::size_t cell = 0; cell < mesh().cells(); ++cell) {
    for (const Node& node : gauss_rule(2 * q.front().degree() + 4)) {
      sum += node.weight * mesh().width(cell) * density(at(cell, node.xi));
    }
  }
  return sum;
}

}  // namespace shortpulse
