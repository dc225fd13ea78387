#include <algorithm>
#include <cmath>
#include <shortpulse/mesh.hpp>

#include "dg/core/require.hpp"

namespace shortpulse {

using detail::require;

Mesh::Mesh(std::vector<double> edges)
    : edges_(std::make_shared<const std::vector<double>>(std::move(edges))) {
  require(edges_->size() >= 2, "a mesh needs at least two edges");
  narrowest_ = width(0);
  for (std::size_t cell = 0; cell < cells(); ++cell) {
    require(std::isfinite(width(cell)) && width(cell) > 0,
            "mesh edges must be finite and increasing, but ", (*edges_)[cell + 1], " follows ",
            (*edges_)[cell]);
    narrowest_ = std::min(narrowest_, width(cell));
    widest_ = std::max(widest_, width(cell));
  }
}

Mesh Mesh::uniform(double left, double right, std::size_t cells) {
  require(cells >= 1 && cells < std::vector<double>().max_size(), "a mesh cannot have ", cells,
          " cells");
  std::vector<double> edges(cells + 1);
  for (std::size_t i = 0; i <= cells; ++i) {
    edges[i] = std::lerp(left, right, static_cast<double>(i) / static_cast<double>(cells));
  }
  return Mesh(std::move(edges));
}

std::size_t Mesh::cell_of(double y) const {
  const auto first_interior = edges().begin() + 1;
  return std::upper_bound(first_interior, edges().end() - 1, y) - first_interior;
}

}  // namespace shortpulse
