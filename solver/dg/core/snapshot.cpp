#include <cmath>
#include <numeric>
#include <ranges>
#include <shortpulse/snapshot.hpp>

#include "dg/core/clearance.hpp"
#include "dg/core/crossings.hpp"
#include "dg/core/legendre.hpp"
#include "dg/core/require.hpp"

namespace shortpulse {

using namespace detail;

namespace {

void visit_points(const Snapshot& now, std::span<const double> levels, const auto& visit) {
  visit_crossings(now.x, levels,
                  [&](std::size_t cell, std::size_t i, std::span<const double> places) {
                    for (const double xi : places) {
                      Point point = now.at(cell, xi);
                      point.x = levels[i];
                      // The right end of a period is the left end of the next.
                      if (!now.periodic || cell + 1 < now.mesh().cells() || xi < 1 - 1e-9)
                        visit(i, point);
                      ++i;
                    }
                  });
}

}  // namespace

Point detail::point_with(const Snapshot& now, std::size_t cell, const ModeTable& phi) {
  const auto value = [&](const Field& field) {
    const auto modes = field.modes(cell);
    return std::inner_product(modes.begin(), modes.end(), phi.begin(), 0.0);
  };
  Point point{.x = value(now.x), .rho = value(now.rho)};
  for (std::size_t a = 0; a < now.q.size(); ++a) {
    point.q[a] = value(now.q[a]);
    point.q_y[a] = value(now.q_y[a]);
    if (!now.z.empty()) point.z[a] = value(now.z[a]);
  }
  return point;
}

Point Snapshot::at(std::size_t cell, double xi) const {
  return point_with(*this, cell, basis_at(xi, std::max(x.degree(), q.front().degree()) + 1));
}

Point Snapshot::at(double y) const {
  const std::size_t cell = mesh().cell_of(y);
  return at(cell, 2 * (y - mesh().edges()[cell]) / mesh().width(cell) - 1);
}

std::vector<Point> Snapshot::branches(double position) const {
  std::vector<Point> found;
  branches({&position, 1},
           [&](std::size_t /*index*/, const Point& point) { found.push_back(point); });
  return found;
}

void Snapshot::branches(std::span<const double> positions,
                        const std::function<void(std::size_t, const Point&)>& visit) const {
  require(std::ranges::is_sorted(positions), "the positions must be in rising order");
  // Of a periodic curve, each position is looked for in every period whose loops can overhang it.
  std::vector<std::pair<double, std::size_t>> copies;
  std::vector<double> levels;
  if (periodic) {
    const double period = rho.integral();
    const double origin = x(mesh().left());
    const int reach = static_cast<int>(std::ceil(mesh().length() / std::abs(period)));
    for (int shift = reach; shift >= -reach; --shift) {
      copies.clear();
      for (std::size_t i = 0; i < positions.size(); ++i)
        copies.emplace_back(origin + std::remainder(positions[i] - origin, period) + shift * period,
                            i);
      std::ranges::sort(copies);
      levels.clear();
      for (const auto& copy : copies) levels.push_back(copy.first);
      visit_points(*this, levels, [&](std::size_t i, Point point) {
        point.x = positions[copies[i].second];
        visit(copies[i].second, point);
      });
    }
  } else {
    visit_points(*this, positions, visit);
  }
}

bool Snapshot::is_folded() const { return least_clearance(*this) <= 0; }

Interval Snapshot::extent(double share) const {
  if (periodic) return {mesh().left(), mesh().right()};
  std::vector<double> squares(mesh().cells());
  for (const Field& field : q) {
    for (std::size_t j = 0; j < squares.size(); ++j) {
      for (const double mode : field.modes(j)) squares[j] += mode * mode;
    }
  }
  const auto counts = [least = share * share * std::ranges::max(squares)](double square) {
    return square >= least;
  };
  const auto& edges = mesh().edges();
  const double left = edges[std::ranges::find_if(squares, counts) - squares.begin()];
  const double right =
      edges[squares.rend() - std::ranges::find_if(std::views::reverse(squares), counts)];
  const double margin = (right - left) / 12;
  return {std::max(left - margin, mesh().left()), std::min(right + margin, mesh().right())};
}

double Snapshot::integrate(const std::function<double(const Point&)>& density) const {
  const std::vector<Node>& rule = gauss_rule(2 * q.front().degree() + 4);
  double sum = 0;
  for (std::size_t cell = 0; cell < mesh().cells(); ++cell) {
    for (const Node& node : rule) {
      sum += node.weight * mesh().width(cell) * density(point_with(*this, cell, node.basis));
    }
  }
  return sum;
}

}  // namespace shortpulse
