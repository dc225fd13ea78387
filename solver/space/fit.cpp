#include "space/fit.hpp"

#include <cmath>

#include "equations/algebra.hpp"
#include "require.hpp"
#include "space/legendre.hpp"

namespace shortpulse::detail {
namespace {

constexpr std::size_t fit_modes = 17;
constexpr std::size_t first_cells = 256;  // enough nodes to notice a pulse in a wide domain
constexpr std::size_t most_cells = 4096;
constexpr int most_halvings = 16;
constexpr std::size_t stencil = 12;

struct Piece {
  double left = 0;
  double right = 0;
  std::array<Components, fit_modes> modes{};
  double peak = 0;

  [[nodiscard]] double tail() const {
    return largest_magnitude(modes[fit_modes - 1]) + largest_magnitude(modes[fit_modes - 2]);
  }
};

Piece make_piece(const std::function<Components(double)>& f, double left, double right) {
  Piece piece{.left = left, .right = right};
  for (const Node& node : gauss_rule(fit_modes)) {
    const double x = std::lerp(left, right, (1 + node.xi) / 2);
    const Components values = f(x);
    piece.peak = std::max(piece.peak, largest_magnitude(values));
    for (std::size_t a = 0; a < max_components; ++a) {
      require(std::isfinite(values[a]), "the pulse is not finite at x = ", x);
      for (std::size_t i = 0; i < fit_modes; ++i) piece.modes[i][a] += node.weighted[i] * values[a];
    }
  }
  return piece;
}

/// Newton's form of the polynomial through some consecutive samples, less one that is skipped.
class LocalPolynomial {
 public:
  LocalPolynomial(const std::vector<double>& x, const std::vector<double>& y, std::size_t first,
                  std::size_t last, std::size_t skipped) {
    for (std::size_t i = first; i < last; ++i) {
      if (i == skipped) continue;
      nodes_[count_] = x[i];
      differences_[count_++] = y[i];
    }
    for (std::size_t level = 1; level < count_; ++level) {
      for (std::size_t i = count_ - 1; i >= level; --i) {
        differences_[i] = (differences_[i] - differences_[i - 1]) / (nodes_[i] - nodes_[i - level]);
      }
    }
  }

  double operator()(double x) const {
    double value = 0;
    for (std::size_t i = count_; i-- > 0;) value = value * (x - nodes_[i]) + differences_[i];
    return value;
  }

 private:
  std::array<double, stencil> nodes_{};
  std::array<double, stencil> differences_{};
  std::size_t count_ = 0;
};

/// The polynomial through `count` samples around index `middle`, shifted inwards near an end.
LocalPolynomial around(const std::vector<double>& x, const std::vector<double>& y,
                       std::size_t middle, std::size_t count, bool skip_middle) {
  count = std::min(count, x.size());
  const std::size_t first = std::min(middle - std::min(middle, count / 2), x.size() - count);
  return {x, y, first, first + count, skip_middle ? middle : x.size()};
}

}  // namespace

Fit fit(const std::function<Components(double)>& f, std::size_t components, double left,
        double right) {
  const Mesh first = Mesh::uniform(left, right, first_cells);
  std::vector<Piece> pieces;
  pieces.reserve(first_cells);
  for (std::size_t cell = 0; cell < first_cells; ++cell) {
    pieces.push_back(make_piece(f, first.edges()[cell], first.edges()[cell + 1]));
  }
  for (int halving = 0; halving < most_halvings && pieces.size() < most_cells; ++halving) {
    const double round_off = 3e-14 * std::ranges::max(pieces, {}, &Piece::peak).peak;
    std::vector<Piece> finer;
    for (const Piece& piece : pieces) {
      if (piece.tail() <= round_off) {
        finer.push_back(piece);
      } else {
        const double middle = (piece.left + piece.right) / 2;
        finer.push_back(make_piece(f, piece.left, middle));
        finer.push_back(make_piece(f, middle, piece.right));
      }
    }
    if (finer.size() == pieces.size()) break;
    pieces = std::move(finer);
  }

  std::vector<double> edges{left};
  for (const Piece& piece : pieces) edges.push_back(piece.right);
  Fit result{.fields = std::vector<Field>(components, Field(Mesh(edges), fit_modes - 1))};
  for (std::size_t cell = 0; cell < pieces.size(); ++cell) {
    result.uncertainty = std::max(result.uncertainty, pieces[cell].tail());
    for (std::size_t a = 0; a < components; ++a) {
      for (std::size_t i = 0; i < fit_modes; ++i) {
        result.fields[a].modes(cell)[i] = pieces[cell].modes[i][a];
      }
    }
  }
  return result;
}

Fit interpolate(const std::vector<double>& x, const Matrix& samples) {
  require(x.size() >= 8, "a pulse needs at least 8 samples, not ", x.size());
  const Mesh mesh(x);
  Fit result;
  for (const auto& y : samples) {
    require(y.size() == x.size(), "there are ", x.size(), " positions but ", y.size(), " samples");
    require(std::ranges::all_of(y, [](double value) { return std::isfinite(value); }),
            "the samples must be finite");
    Field& field = result.fields.emplace_back(mesh, stencil - 1);
    for (std::size_t cell = 0; cell < mesh.cells(); ++cell) {
      const LocalPolynomial local = around(x, y, cell + 1, stencil, false);
      for (const Node& node : gauss_rule(stencil)) {
        const double value = local(mesh.point(cell, node.xi));
        for (std::size_t i = 0; i < stencil; ++i) field.modes(cell)[i] += node.weighted[i] * value;
      }
    }
    // Nearer to an end, the prediction would be an extrapolation in all but name.
    for (std::size_t i = 3; i + 3 < x.size(); ++i) {
      const double miss = around(x, y, i, stencil + 1, true)(x[i]) - y[i];
      result.uncertainty = std::max(result.uncertainty, std::abs(miss));
    }
  }
  return result;
}

}  // namespace shortpulse::detail
