#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace shortpulse {

struct Interval {
  double left = 0;
  double right = 0;
};

/// A partition of an interval into cells. Copies share their edges.
class Mesh {
 public:
  /// Throws InvalidArgument unless there are two or more edges, finite and increasing.
  explicit Mesh(std::vector<double> edges);
  static Mesh uniform(double left, double right, std::size_t cells);

  [[nodiscard]] const std::vector<double>& edges() const { return *edges_; }
  [[nodiscard]] std::size_t cells() const { return edges().size() - 1; }
  [[nodiscard]] double left() const { return edges().front(); }
  [[nodiscard]] double right() const { return edges().back(); }
  [[nodiscard]] double length() const { return right() - left(); }
  [[nodiscard]] double width(std::size_t cell) const { return edges()[cell + 1] - edges()[cell]; }
  [[nodiscard]] double narrowest() const { return narrowest_; }
  [[nodiscard]] double widest() const { return widest_; }

  /// The point of `cell` with the reference coordinate xi in [-1, 1].
  [[nodiscard]] double point(std::size_t cell, double xi) const {
    return ((1 - xi) * edges()[cell] + (1 + xi) * edges()[cell + 1]) / 2;
  }
  /// The cell that holds y: the right one on an edge, the nearest one outside the mesh.
  [[nodiscard]] std::size_t cell_of(double y) const;

 private:
  std::shared_ptr<const std::vector<double>> edges_;
  double narrowest_ = 0;
  double widest_ = 0;
};

}  // namespace shortpulse
