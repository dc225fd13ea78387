// The size of a pulse, its scale, and how far it will travel.
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <optional>
#include <shortpulse/pulse.hpp>
#include <utility>

#include "core/legendre.hpp"
#include "core/require.hpp"
#include "core/roots.hpp"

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
  double x = 0;
  std::array<double, 3> moments{};

  [[nodiscard]] std::complex<double> transform(double k) const {
    return std::complex(moments[0] - k * k * moments[2] / 2, k * moments[1]) *
           std::polar(1.0, k * x);
  }
};

}  // namespace

double Pulse::peak() const {
  const auto size = [&](const Components& q) { return equation_.largest_modulus(q); };
  std::array<double, 3> best{};  // the size, its place, and the spacing there
  sample(*shape_, [&](double x, double dx, const Components& q) {
    best = std::max(best, {size(q), x, dx});
  });
  if (best[0] == 0) return 0;
  const auto below = [&](double x) { return -size((*this)(x)); };
  return std::max(best[0], -find_minimum(below, best[1] - best[2], best[1] + best[2]).second);
}

double Pulse::wavenumber() const {
  double variation = 0;
  double area = 0;
  std::optional<Components> before;
  sample(*shape_, [&](double /*x*/, double dx, const Components& q) {
    for (std::size_t a = 0; a < shape_->size(); ++a) {
      if (before) variation += std::abs(q[a] - (*before)[a]);
      area += dx * std::abs(q[a]);
    }
    before = q;
  });
  return area == 0 ? 0 : variation / area;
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
      if (masses[a].empty() || (x - masses[a].back().x) * typical > 0.03) masses[a].push_back({x});
      double moment = dx * q[a];
      for (double& sum : masses[a].back().moments)
        sum += std::exchange(moment, moment * (x - masses[a].back().x));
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
