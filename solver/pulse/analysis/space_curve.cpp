#include "pulse/analysis/space_curve.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dg/core/roots.hpp"

namespace shortpulse::detail {
namespace {

Position operator-(Position a, const Position& b) {
  for (std::size_t d = 0; d < a.size(); ++d) a[d] -= b[d];
  return a;
}

}  // namespace

SpaceCurve::SpaceCurve(const Snapshot& profile)
    : profile_(profile),
      dimensions_(profile.q.size() + 1),
      period_(profile.periodic ? profile.rho.integral() : 0) {
  const Mesh& mesh = profile.mesh();
  const int pieces = 2 * profile.x.degree();
  for (std::size_t cell = 0; cell < mesh.cells(); ++cell) {
    for (int i = 0; i < pieces; ++i)
      vertices_.push_back(at(mesh.point(cell, 2.0 * i / pieces - 1)));
  }
  vertices_.push_back(at(mesh.right()));
  add_cusps();
  for (std::size_t i = 0; i + 1 < vertices_.size(); ++i) {
    const Vertex& from = vertices_[i];
    const Vertex& to = vertices_[i + 1];
    // A parabola bulges by an eighth of this, and the rest is room for what is not one.
    const Position turn = to.tangent - from.tangent;
    const double middle = distance_to_chord(at((from.y + to.y) / 2).at, from.at, to.at);
    bulges_.push_back(std::sqrt(dot(turn, turn)) * (to.y - from.y) / 4 + 2 * middle);
  }
  boxes_.resize(2 * bulges_.size() - 1);
  enclose(0, 0, bulges_.size());
}

// At a cusp the curve stops and turns back, so a piece that held one would have two nearest places.
void SpaceCurve::add_cusps() {
  const auto speed = [&](const Vertex& vertex) { return dot(vertex.tangent, vertex.tangent); };
  const std::size_t count = vertices_.size();
  for (std::size_t i = 1; i + 1 < count; ++i) {
    const auto [least, most] = std::minmax({speed(vertices_[i - 1]), speed(vertices_[i + 1])});
    if (speed(vertices_[i]) > std::min(least, most / 2)) continue;
    const double y = vertices_[i].y;
    const auto [offset, unused] = find_minimum([&](double by) { return speed(at(y + by)); },
                                               vertices_[i - 1].y - y, vertices_[i + 1].y - y);
    vertices_.push_back(at(y + offset));
  }
  std::ranges::sort(vertices_, {}, &Vertex::y);
}

SpaceCurve::Vertex SpaceCurve::at(double y) const {
  const Mesh& mesh = profile_.mesh();
  const double periods =
      period_ == 0 || y == mesh.right() ? 0 : std::floor((y - mesh.left()) / mesh.length());
  const Point point = profile_.at(y - periods * mesh.length());
  Vertex vertex{y, {point.x + periods * period_}, {point.rho}};
  std::ranges::copy(point.q, vertex.at.begin() + 1);
  std::ranges::copy(point.q_y, vertex.tangent.begin() + 1);
  return vertex;
}

SpaceCurve::Nearest SpaceCurve::nearest(Position point) const {
  Nearest best;
  if (period_ == 0) {
    search(point, 0, 0, bulges_.size(), best);
    return best;
  }
  // The loops of several periods can overhang one place.
  const Box& all = boxes_.front();
  const double middle = (all.low[0] + all.high[0]) / 2;
  const double x = middle + std::remainder(point[0] - middle, period_);
  const int reach = 1 + static_cast<int>((all.high[0] - all.low[0]) / std::abs(period_));
  for (int i = 0; i <= 2 * reach; ++i) {
    const int periods = i % 2 == 0 ? i / 2 : -(i + 1) / 2;
    point[0] = x + periods * period_;
    search(point, 0, 0, bulges_.size(), best);
  }
  return best;
}

double SpaceCurve::dot(const Position& a, const Position& b) const {
  return std::inner_product(a.begin(), a.begin() + dimensions_, b.begin(), 0.0);
}

double SpaceCurve::distance_to_chord(const Position& point, const Position& from,
                                     const Position& to) const {
  const Position chord = to - from;
  Position offset = point - from;
  const double share = std::clamp(dot(offset, chord) / (dot(chord, chord) + 1e-300), 0.0, 1.0);
  for (std::size_t d = 0; d < dimensions_; ++d) offset[d] -= share * chord[d];
  return std::sqrt(dot(offset, offset));
}

double SpaceCurve::distance_to(const Box& box, const Position& point) const {
  double square = 0;
  for (std::size_t d = 0; d < dimensions_; ++d) {
    const double outside = std::max({box.low[d] - point[d], point[d] - box.high[d], 0.0});
    square += outside * outside;
  }
  return std::sqrt(square);
}

// NOLINTBEGIN(misc-no-recursion): the depth is the logarithm of the number of pieces.
SpaceCurve::Box SpaceCurve::enclose(std::size_t node, std::size_t first, std::size_t end) {
  const std::size_t middle = (first + end) / 2;
  const bool is_piece = middle == first;
  const Box a =
      is_piece ? Box{vertices_[first].at, vertices_[first].at} : enclose(node + 1, first, middle);
  const Box b = is_piece ? Box{vertices_[end].at, vertices_[end].at}
                         : enclose(node + 2 * (middle - first), middle, end);
  const double room = is_piece ? bulges_[first] : 0;
  for (std::size_t d = 0; d < dimensions_; ++d) {
    boxes_[node].low[d] = std::min(a.low[d], b.low[d]) - room;
    boxes_[node].high[d] = std::max(a.high[d], b.high[d]) + room;
  }
  return boxes_[node];
}

void SpaceCurve::search(const Position& point, std::size_t node, std::size_t first, std::size_t end,
                        Nearest& best) const {
  const std::size_t middle = (first + end) / 2;
  if (middle == first) {
    search_piece(point, first, best);
    return;
  }
  const std::size_t right = node + 2 * (middle - first);
  const double to_left = distance_to(boxes_[node + 1], point);
  const double to_right = distance_to(boxes_[right], point);
  for (const bool goes_left : {to_left <= to_right, !(to_left <= to_right)}) {
    if (goes_left && to_left < best.distance) search(point, node + 1, first, middle, best);
    if (!goes_left && to_right < best.distance) search(point, right, middle, end, best);
  }
}
// NOLINTEND(misc-no-recursion)

/// Finds where the offset from the curve is at right angles to it, by Newton's steps in a bracket.
void SpaceCurve::search_piece(const Position& point, std::size_t piece, Nearest& best) const {
  const Vertex& from = vertices_[piece];
  const Vertex& to = vertices_[piece + 1];
  if (distance_to_chord(point, from.at, to.at) - bulges_[piece] >= best.distance) return;
  const auto consider = [&](const Vertex& place) {
    const Position offset = place.at - point;
    const double distance = std::sqrt(dot(offset, offset));
    if (distance < best.distance) best = {distance, place.y};
    return distance;
  };
  consider(from);
  consider(to);
  const Position chord = to.at - from.at;
  const double share = dot(point - from.at, chord) / (dot(chord, chord) + 1e-300);
  double low = from.y;
  double high = to.y;
  double y = std::lerp(low, high, std::clamp(share, 0.01, 0.99));
  for (int iteration = 0; iteration < 60 && low < y && y < high; ++iteration) {
    const Vertex place = at(y);
    const double distance = consider(place);
    const double speed = std::sqrt(dot(place.tangent, place.tangent)) + 1e-300;
    const double along = dot(place.at - point, place.tangent) / speed;
    const double next = y - along / speed;
    if (std::abs(along) <= 1e-5 * distance || next == y) return;
    (along > 0 ? high : low) = y;
    // Beyond an end at which the curve still draws nearer, the next piece has the answer.
    const Vertex& ahead = along > 0 ? from : to;
    const double along_ahead = dot(ahead.at - point, ahead.tangent);
    if (along_ahead * along > 0 && dot(ahead.tangent, ahead.tangent) > speed * speed / 100) return;
    y = low < next && next < high && iteration % 4 != 3 ? next : (low + high) / 2;
  }
}

}  // namespace shortpulse::detail
