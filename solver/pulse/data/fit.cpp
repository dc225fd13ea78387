#include "pulse/data/fit.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "dg/core/legendre.hpp"
#include "dg/core/require.hpp"
#include "dg/core/roots.hpp"

namespace shortpulse::detail {
namespace {

constexpr std::size_t fit_modes = 17;
constexpr std::size_t most_cells = 32'768;
constexpr int most_halvings = 44;

struct Piece {
  double left = 0;
  double right = 0;
  std::vector<std::array<double, fit_modes>> modes{};
  double peak = 0;
  double error = 0;  // the last modes, or the miss at a check point
  double rise = 0;

  /// x itself is rounded, which in a narrow pulse far from 0 is the larger noise.
  [[nodiscard]] bool is_settled(double highest_peak) const {
    const double grain = std::max(-left, right) / (right - left);
    return error <= 3e-14 * highest_peak + 4e-15 * grain * rise || grain > 1e12;
  }
};

std::span<const double> within(const std::vector<double>& check_points, Interval piece) {
  const auto first = std::ranges::upper_bound(check_points, piece.left);
  return {first, std::lower_bound(first, check_points.end(), piece.right)};
}

/// Takes the values at its nodes, and then those at its check points, from `next`.
Piece make_piece(const Components*& next, std::size_t components, Interval ends,
                 const std::vector<double>& check_points) {
  const double left = ends.left;
  const double right = ends.right;
  Piece piece{left, right, std::vector<std::array<double, fit_modes>>(components)};
  const auto look = [&](double x) {
    const Components values = *next++;
    for (std::size_t a = 0; a < components; ++a) {
      require(std::isfinite(values[a]), "the pulse is not finite at x = ", x);
      piece.peak = std::max(piece.peak, std::abs(values[a]));
    }
    return values;
  };
  for (const Node& node : gauss_rule(fit_modes)) {
    const Components values = look(std::lerp(left, right, (1 + node.xi) / 2));
    for (std::size_t a = 0; a < components; ++a) {
      for (std::size_t i = 0; i < fit_modes; ++i) piece.modes[a][i] += node.weighted[i] * values[a];
    }
  }
  for (const auto& modes : piece.modes) {
    piece.error =
        std::max(piece.error, std::abs(modes[fit_modes - 1]) + std::abs(modes[fit_modes - 2]));
    piece.rise = std::max(piece.rise, std::abs(modes[1]) + std::abs(modes[2]));
  }
  for (const double x : within(check_points, ends)) {
    // A formula such as sin(x)/x may have no value at its landmark, or very near.
    Components miss = *next++;
    const ModeTable phi = basis_at(2 * (x - left) / (right - left) - 1, fit_modes);
    for (std::size_t a = 0; a < components && std::isfinite(miss[a]); ++a) {
      for (std::size_t i = 0; i < fit_modes; ++i) miss[a] -= piece.modes[a][i] * phi[i];
      piece.error = std::max(piece.error, std::abs(miss[a]) / 16);
    }
  }
  return piece;
}

/// Adds a piece for each interval. The batches are few enough for Python, and fit the cache.
void add_pieces(std::vector<Piece>& pieces, std::span<const Interval> intervals,
                const BatchShape& f, std::size_t components,
                const std::vector<double>& check_points) {
  constexpr std::size_t batch = 128;
  for (std::size_t first = 0; first < intervals.size(); first += batch) {
    const auto some = intervals.subspan(first, std::min(batch, intervals.size() - first));
    std::vector<double> places;
    for (const Interval ends : some) {
      for (const Node& node : gauss_rule(fit_modes))
        places.push_back(std::lerp(ends.left, ends.right, (1 + node.xi) / 2));
      std::ranges::copy(within(check_points, ends), std::back_inserter(places));
    }
    const std::vector<Components> values = f.at(places);
    require(values.size() == places.size(), "the shape must give one value for each place");
    const Components* next = values.data();
    for (const Interval ends : some)
      pieces.push_back(make_piece(next, components, ends, check_points));
  }
}

}  // namespace

BatchShape one_by_one(const std::function<Components(double)>& f) {
  require(f != nullptr, "the pulse's shape is an empty function");
  return BatchShape([&f](const std::vector<double>& x) {
    std::vector<Components> values(x.size());
    std::ranges::transform(x, values.begin(), std::cref(f));
    return values;
  });
}

Fit fit(const BatchShape& f, std::size_t components, const Mesh& first,
        const std::vector<double>& landmarks, double enough) {
  const std::vector<double> check_points = check_points_around(landmarks, first.widest());
  std::vector<Piece> pieces;
  std::vector<Interval> unmade;
  unmade.reserve(first.cells());
  for (std::size_t cell = 0; cell < first.cells(); ++cell)
    unmade.push_back({first.edges()[cell], first.edges()[cell + 1]});
  for (int halving = 0; !unmade.empty(); ++halving) {
    add_pieces(pieces, std::exchange(unmade, {}), f, components, check_points);
    if (halving == most_halvings || pieces.size() >= most_cells) break;
    const double peak = std::ranges::max_element(pieces, {}, &Piece::peak)->peak;
    std::erase_if(pieces, [&](const Piece& piece) {
      if (piece.error <= enough || piece.is_settled(peak)) return false;
      const double middle = (piece.left + piece.right) / 2;
      unmade.insert(unmade.end(), {{piece.left, middle}, {middle, piece.right}});
      return true;
    });
  }
  std::ranges::sort(pieces, {}, &Piece::left);

  std::vector<double> edges{first.left()};
  for (const Piece& piece : pieces) edges.push_back(piece.right);
  const Piece& worst = *std::ranges::max_element(pieces, {}, &Piece::error);
  Fit result{std::vector<Field>(components, Field(Mesh(edges), fit_modes - 1)), worst.error,
             (worst.left + worst.right) / 2};
  for (std::size_t cell = 0; cell < pieces.size(); ++cell) {
    for (std::size_t a = 0; a < components; ++a) {
      std::ranges::copy(pieces[cell].modes[a], result.fields[a].modes(cell).begin());
    }
  }
  return result;
}

}  // namespace shortpulse::detail
