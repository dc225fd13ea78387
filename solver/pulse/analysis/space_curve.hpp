// A profile as a curve in the space of x and the components, and its nearest place to a point.
#pragma once

#include <cmath>
#include <shortpulse/snapshot.hpp>

namespace shortpulse::detail {

/// x, and then the components.
using Position = std::array<double, max_components + 1>;

class SpaceCurve {
 public:
  struct Vertex {
    double y = 0;
    Position at{}, tangent{};
  };
  struct Nearest {
    double distance = HUGE_VAL;
    double y = 0;
  };

  /// `profile` must outlive this.
  explicit SpaceCurve(const Snapshot& profile);

  /// Places so close together that the curve hardly turns between them, and has no cusp there.
  [[nodiscard]] const std::vector<Vertex>& vertices() const { return vertices_; }
  /// A periodic curve goes on beyond its mesh.
  [[nodiscard]] Vertex at(double y) const;
  [[nodiscard]] Nearest nearest(Position point) const;
  /// From `point` to the straight piece between `from` and `to`.
  [[nodiscard]] double distance_to_chord(const Position& point, const Position& from,
                                         const Position& to) const;

 private:
  struct Box {
    Position low{}, high{};
  };

  void add_cusps();
  [[nodiscard]] double dot(const Position& a, const Position& b) const;
  [[nodiscard]] double distance_to(const Box& box, const Position& point) const;
  Box enclose(std::size_t node, std::size_t first, std::size_t end);
  void search(const Position& point, std::size_t node, std::size_t first, std::size_t end,
              Nearest& best) const;
  void search_piece(const Position& point, std::size_t piece, Nearest& best) const;

  const Snapshot& profile_;
  std::size_t dimensions_;
  double period_ = 0;  // in x
  std::vector<Vertex> vertices_;
  std::vector<double> bulges_;  // how far each piece may be from its chord
  std::vector<Box> boxes_;  // a binary tree over the pieces, in which a node's left child is next
};

}  // namespace shortpulse::detail
