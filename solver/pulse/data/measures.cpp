// The size of a pulse, its scale, and how far it will travel.
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <optional>
#include <shortpulse/pulse.hpp>
#include <utility>

#include "dg/core/legendre.hpp"
#include "dg/core/require.hpp"
#include "dg/core/roots.hpp"

namespace shortpulse {

using namespace detail;

namespace {

/// Calls visit(x, dx, q) from left to right, at enough places to integrate the pulse.
void sample(const std::vector<Field>& shape, const auto& visit) {
  const Mesh& mesh = shape.front().mesh();
  const auto& rule = gauss_rule(mesh.cells() > 40'000 ? 1 : 12);
  for (std::size_t cell = 0; cell < mesh.cells(); ++cell) {
    for (const Node& node : rule) {
      Components q{};
      for (std::size_t a = 0; a < shape.size(); ++a) {
        const auto modes = shape[a].modes(cell);
        q[a] = std::inner_product(modes.begin(), modes.end(), node.basis.begin(), 0.0);
      }
      visit(mesh.point(cell, node.xi), node.weight * mesh.width(cell), q);
    }
  }
}

/// A short stretch of a pulse, as waves that are much longer see it.
struct Mass {
  double x = 0;                     ///< its middle
  std::array<double, 8> moments{};  ///< about that, each over its factorial

  void add(double place, double amount) {
    for (std::size_t n = 0; n < moments.size(); ++n) {
      moments[n] += amount;
      amount *= (place - x) * (1.0 / static_cast<double>(n + 1));
    }
  }
  [[nodiscard]] std::complex<double> transform(double k) const {
    std::complex<double> sum;
    for (std::size_t n = moments.size(); n-- > 0;)
      sum = {moments[n] - k * sum.imag(), k * sum.real()};
    return sum * std::polar(1.0, k * x);
  }
};

}  // namespace

void Pulse::measure() {
  const auto size = [&](const Components& q) { return equation_.largest_modulus(q); };
  std::array<double, 3> best{};  // the size, its place, and the spacing there
  double variation = 0;
  double area = 0;
  std::optional<Components> before;
  sample(*shape_, [&](double x, double dx, const Components& q) {
    best = std::max(best, {size(q), x, dx});
    for (std::size_t a = 0; a < shape_->size(); ++a) {
      if (before) variation += std::abs(q[a] - (*before)[a]);
      area += dx * std::abs(q[a]);
    }
    before = q;
  });
  if (area == 0) return;
  wavenumber_ = variation / area;
  const auto below = [&](double x) { return -size((*this)(x)); };
  peak_ = std::max(best[0], -find_minimum(below, best[1] - best[2], best[1] + best[2]).second);
}

// A weak wave of wavenumber k travels at 1/k^2, and a loop of height h at h^2/4.
double Pulse::reach(double end, double share) const {
  require(end >= 0 && share > 0,
          "the end time must not be negative, and the share must be positive");
  const double typical = std::max(wavenumber(), 1 / (right() - left()));
  const double height = peak();
  std::vector<std::vector<Mass>> masses(shape_->size());
  double energy = 0;
  sample(*shape_, [&](double x, double dx, const Components& q) {
    for (std::size_t a = 0; a < masses.size(); ++a) {
      energy += dx * q[a] * q[a];
      if (std::abs(q[a]) < 1e-9 * height) continue;
      if (masses[a].empty() || (x - masses[a].back().x) * typical > 0.5)
        masses[a].push_back({x + 0.5 / typical});
      masses[a].back().add(x, dx * q[a]);
    }
  });
  constexpr double ratio = 1.07;
  double k = typical / 30;
  for (double below = 0, width = k; k < typical; width = (ratio - 1) * k, k *= ratio) {
    for (const auto& component : masses) {
      std::complex<double> transform;
      for (const Mass& mass : component) transform += mass.transform(k);
      below += std::norm(transform) * width / std::numbers::pi;
    }
    if (below > share * energy) break;
  }
  const double slowest_lost = std::max(k / ratio, typical / 30);
  return left() - end * (1.1 / (slowest_lost * slowest_lost) + height * height);
}

}  // namespace shortpulse
