#include "runs/views.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

namespace shortpulse::harness {
namespace {

/// Calls visit(cell, xi, next xi) over stretches so short that x hardly turns within one.
void for_each_stretch(const Snapshot& now, std::size_t cell, const auto& visit) {
  const int parts = 2 * now.x.degree();
  for (int i = 0; i < parts; ++i) visit(cell, 2.0 * i / parts - 1, 2.0 * (i + 1) / parts - 1);
}

/// Newton's iteration, kept inside a bracket at whose ends x is below the level and above it.
Point point_at(const Snapshot& now, std::size_t cell, double level, double below, double above,
               double xi) {
  Point point = now.at(cell, xi);
  for (int i = 0; i < 60 && std::abs(point.x - level) > 1e-13 * (1 + std::abs(level)); ++i) {
    (point.x < level ? below : above) = xi;
    xi -= 2 * (point.x - level) / (point.rho * now.mesh().width(cell));
    if (!((xi - below) * (xi - above) < 0)) xi = (below + above) / 2;
    point = now.at(cell, xi);
  }
  return point;
}

}  // namespace

Interval extent_of(const Snapshot& now, double share) {
  const Mesh& mesh = now.mesh();
  std::vector<double> sizes(mesh.cells());
  for (const Field& field : now.q) {
    for (std::size_t j = 0; j < sizes.size(); ++j) {
      for (const double mode : field.modes(j)) sizes[j] += mode * mode;
    }
  }
  const auto counts = [least = share * share * std::ranges::max(sizes)](double size) {
    return size >= least;
  };
  if (now.periodic) return {mesh.left(), mesh.right()};
  const double left = mesh.edges()[std::ranges::find_if(sizes, counts) - sizes.begin()];
  const double right =
      mesh.edges()[sizes.rend() - std::ranges::find_if(std::views::reverse(sizes), counts)];
  const double margin = (right - left) / 12;
  return {std::max(left - margin, mesh.left()), std::min(right + margin, mesh.right())};
}

void visit_branches(const Snapshot& now, const Grid& grid,
                    const std::function<void(std::size_t, const Point&)>& visit) {
  const auto index_from = [&](double x) {
    return static_cast<std::size_t>(
        std::clamp(std::ceil((x - grid.first) / grid.step), 0.0, static_cast<double>(grid.count)));
  };
  double from = now.x.at(0, -1);
  for (std::size_t j = 0; j < now.mesh().cells(); ++j) {
    for_each_stretch(now, j, [&](std::size_t cell, double start, double end) {
      const double to = now.x.at(cell, end);
      const auto [below, above] = from < to ? std::pair(start, end) : std::pair(end, start);
      for (std::size_t i = index_from(std::min(from, to)); i < index_from(std::max(from, to));
           ++i) {
        visit(i, point_at(now, cell, grid.at(i), below, above,
                          std::lerp(start, end, (grid.at(i) - from) / (to - from))));
      }
      from = to;
    });
  }
}

bool is_folded(const Snapshot& now) {
  bool folded = false;
  for (std::size_t j = 0; j < now.mesh().cells(); ++j) {
    if (now.rho.modes(j)[0] > now.rho.spread(j)) continue;
    for_each_stretch(now, j, [&](std::size_t cell, double xi, double /*next*/) {
      folded = folded || now.rho.at(cell, xi) <= 0;
    });
  }
  return folded;
}

}  // namespace shortpulse::harness
