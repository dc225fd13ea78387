// What a set of points leaves out of a curve. A chord's distance from the curve cannot tell that by
// itself, since a method of high order is right to many digits with few points.
#include <algorithm>
#include <cmath>
#include <shortpulse/comparison.hpp>

#include "dg/core/require.hpp"
#include "pulse/analysis/space_curve.hpp"

namespace shortpulse {

using namespace detail;

namespace {

/// A gap is left out if it is this many times as wide as those on either side, if it hides this
/// many crests and troughs, or if the curve leaves its chord by this share of the peak.
constexpr double unusual_width = 4;
constexpr int hidden_turns = 3;
constexpr double unresolved_share = 0.3;
constexpr std::ptrdiff_t neighbours = 8;

using Vertex = SpaceCurve::Vertex;

double size_of(const Position& at, const Position& from = {}) {
  double square = 0;
  for (std::size_t d = 1; d < at.size(); ++d) square += (at[d] - from[d]) * (at[d] - from[d]);
  return std::sqrt(square);
}

class Coverage {
 public:
  Coverage(const Snapshot& truth, std::vector<double> labels, Interval wanted, double negligible)
      : curve_(truth), labels_(std::move(labels)), negligible_(negligible) {
    for (const Vertex& vertex : curve_.vertices()) {
      if (!truth.periodic && (vertex.y < wanted.left || vertex.y > wanted.right)) continue;
      vertices_.push_back(vertex);
      peak_ = std::max(peak_, size_of(vertex.at));
    }
    std::ranges::sort(labels_);
    if (!truth.periodic) return;
    labels_.push_back(labels_.front() + truth.mesh().length());
    for (const Vertex& vertex : curve_.vertices())
      vertices_.push_back(curve_.at(vertex.y + truth.mesh().length()));
  }

  /// It may reach as far beyond its last point as its points are apart, as a grid of cells does.
  void check_end(Omission::Kind kind) {
    const bool left = kind == Omission::Kind::left_end;
    const Vertex last = curve_.at(left ? labels_.front() : labels_.back());
    const double reach =
        1.5 * usual_width(left ? 0 : std::ssize(labels_) - 1, left ? 1 : -1, false);
    const auto beyond = left ? between(-HUGE_VAL, last.y) : between(last.y, HUGE_VAL);
    Omission found = stretch(kind, beyond);
    for (const Vertex& vertex : beyond) {
      if (std::abs(vertex.y - last.y) > reach ||
          size_of(vertex.at, last.at) > unresolved_share * peak_)
        found.size = std::max(found.size, size_of(vertex.at));
    }
    keep(found);
  }

  void check_gaps() {
    for (std::ptrdiff_t i = 0; i + 1 < std::ssize(labels_); ++i) {
      const auto inside = between(labels_[i], labels_[i + 1]);
      if (inside.empty()) continue;
      const Position from = curve_.at(labels_[i]).at;
      const Position to = curve_.at(labels_[i + 1]).at;
      Omission found = stretch(Omission::Kind::gap, inside);
      double width =
          std::abs(inside.front().at[0] - from[0]) + std::abs(to[0] - inside.back().at[0]);
      for (std::size_t k = 0; k < inside.size(); ++k) {
        found.size = std::max(found.size, curve_.distance_to_chord(inside[k].at, from, to));
        if (k > 0) width += std::abs(inside[k].at[0] - inside[k - 1].at[0]);
      }
      if (found.size <= negligible_) continue;
      const double usual = std::max(usual_width(i, -1, true), usual_width(i + 1, 1, true));
      if (width > unusual_width * usual || found.size > unresolved_share * peak_ ||
          turns_in(inside) >= hidden_turns)
        keep(found);
    }
  }

  [[nodiscard]] std::optional<Omission> largest() const { return largest_; }

 private:
  [[nodiscard]] std::span<const Vertex> between(double low, double high) const {
    const auto first = std::ranges::upper_bound(vertices_, low, {}, &Vertex::y);
    return {first, std::ranges::lower_bound(first, vertices_.end(), high, {}, &Vertex::y)};
  }

  /// The second largest of the next few gaps, so that one more omission does not pass for usual.
  [[nodiscard]] double usual_width(std::ptrdiff_t from, std::ptrdiff_t way, bool in_x) const {
    const auto place = [&](std::ptrdiff_t i) {
      return in_x ? curve_.at(labels_[i]).at[0] : labels_[i];
    };
    std::array<double, neighbours> widths{};
    for (std::ptrdiff_t k = 0, i = from;
         k < neighbours && i + way >= 0 && i + way < std::ssize(labels_); i += way)
      widths[k++] = std::abs(place(i + way) - place(i));
    std::ranges::sort(widths, std::greater());
    return widths[1];
  }

  static Omission stretch(Omission::Kind kind, std::span<const Vertex> vertices) {
    Omission found{kind, {HUGE_VAL, -HUGE_VAL}};
    for (const Vertex& vertex : vertices) {
      found.x = {std::min(found.x.left, vertex.at[0]), std::max(found.x.right, vertex.at[0])};
      found.has_loop = found.has_loop || vertex.tangent[0] < 0;
    }
    return found;
  }

  /// Of the component that has most. Ripples that are negligible do not count.
  [[nodiscard]] int turns_in(std::span<const Vertex> vertices) const {
    int most = 0;
    for (std::size_t d = 1; d < Position().size(); ++d) {
      int turns = 0;
      double extreme = vertices.front().at[d];
      double way = vertices.front().tangent[d] < 0 ? -1 : 1;
      for (const Vertex& vertex : vertices) {
        const double gain = way * (vertex.at[d] - extreme);
        if (gain < -negligible_) std::tie(way, turns) = std::pair(-way, turns + 1);
        if (gain > 0 || gain < -negligible_) extreme = vertex.at[d];
      }
      most = std::max(most, turns);
    }
    return most;
  }

  void keep(const Omission& found) {
    if (found.size > (largest_ ? largest_->size : negligible_)) largest_ = found;
  }

  SpaceCurve curve_;
  std::vector<double> labels_;
  double negligible_;
  std::vector<Vertex> vertices_;
  double peak_ = 0;
  std::optional<Omission> largest_;
};

}  // namespace

std::optional<Omission> omission(const Snapshot& truth, std::vector<double> labels, Interval wanted,
                                 double negligible) {
  require(!labels.empty() &&
              std::ranges::all_of(labels, [](double y) { return std::isfinite(y); }) &&
              negligible >= 0,
          "an omission needs finite labels, and a negligible size that is not negative");
  Coverage coverage(truth, std::move(labels), wanted, negligible);
  if (!truth.periodic) {
    coverage.check_end(Omission::Kind::left_end);
    coverage.check_end(Omission::Kind::right_end);
  }
  coverage.check_gaps();
  return coverage.largest();
}

}  // namespace shortpulse
