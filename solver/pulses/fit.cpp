#include "pulses/fit.hpp"

#include <algorithm>
#include <cmath>

#include "core/legendre.hpp"
#include "core/require.hpp"
#include "core/roots.hpp"

namespace shortpulse::detail {
namespace {

constexpr std::size_t fit_modes = 17;
constexpr std::size_t most_cells = 32'768;
constexpr int most_halvings = 44;

using Function = std::function<Components(double)>;

struct Piece {
  double left = 0;
  double right = 0;
  std::vector<std::array<double, fit_modes>> modes{};
  double peak = 0;
  double error = 0;  // the last modes, or the miss at a witness
  double rise = 0;

  /// x itself is rounded, which in a narrow pulse far from 0 is the larger noise.
  [[nodiscard]] bool is_settled(double highest_peak) const {
    const double grain = std::max(-left, right) / (right - left);
    return error <= 3e-14 * highest_peak + 4e-15 * grain * rise || grain > 1e12;
  }
};

Piece make_piece(const Function& f, std::size_t components, double left, double right,
                 const std::vector<double>& witnesses) {
  Piece piece{left, right, std::vector<std::array<double, fit_modes>>(components)};
  const auto look = [&](double x) {
    const Components values = f(x);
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
  for (auto x = std::ranges::upper_bound(witnesses, left); x < witnesses.end() && *x < right; ++x) {
    // A formula such as sin(x)/x may have no value at its landmark, or very near.
    Components miss = f(*x);
    const ModeTable phi = basis_at(2 * (*x - left) / (right - left) - 1, fit_modes);
    for (std::size_t a = 0; a < components && std::isfinite(miss[a]); ++a) {
      for (std::size_t i = 0; i < fit_modes; ++i) miss[a] -= piece.modes[a][i] * phi[i];
      piece.error = std::max(piece.error, std::abs(miss[a]) / 16);
    }
  }
  return piece;
}

}  // namespace

Fit fit(const Function& f, std::size_t components, const Mesh& first,
        const std::vector<double>& landmarks, double enough) {
  const std::vector<double> witnesses = witnesses_of(landmarks, first.widest());
  const auto piece_on = [&](double left, double right) {
    return make_piece(f, components, left, right, witnesses);
  };
  std::vector<Piece> pieces;
  pieces.reserve(first.cells());
  for (std::size_t cell = 0; cell < first.cells(); ++cell) {
    pieces.push_back(piece_on(first.edges()[cell], first.edges()[cell + 1]));
  }
  for (int halving = 0; halving < most_halvings && pieces.size() < most_cells; ++halving) {
    const double peak = std::ranges::max_element(pieces, {}, &Piece::peak)->peak;
    std::vector<Piece> finer;
    for (Piece& piece : pieces) {
      if (piece.error <= enough || piece.is_settled(peak)) {
        finer.push_back(std::move(piece));
      } else {
        const double middle = (piece.left + piece.right) / 2;
        finer.push_back(piece_on(piece.left, middle));
        finer.push_back(piece_on(middle, piece.right));
      }
    }
    const bool settled = finer.size() == pieces.size();
    pieces = std::move(finer);
    if (settled) break;
  }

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
