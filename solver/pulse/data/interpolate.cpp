// Interpolation as a Newton series over ever more distant samples. Like an asymptotic series, it is
// cut where its terms are least: they fall while the data are smooth on the scale of the interval,
// and grow where a gap or an end amplifies their noise.
#include <algorithm>
#include <cmath>
#include <tuple>

#include "dg/core/legendre.hpp"
#include "dg/core/require.hpp"
#include "pulse/data/fit.hpp"

namespace shortpulse::detail {
namespace {

constexpr std::size_t stencil = 12;
constexpr std::size_t look_ahead = 3;

/// The highest divided difference of y at `count` places, over its deviation for unit noise.
double in_units_of_noise(const double* places, const double* y, std::size_t count) {
  std::array<double, stencil + look_ahead> products{};
  products.fill(1);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t other = 0; other < i; ++other) products[other] *= places[other] - places[i];
    for (std::size_t other = i + 1; other < count; ++other)
      products[other] *= places[other] - places[i];
  }
  double sum = 0;
  double squares = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double weight = 1 / products[i];
    sum += y[i] * weight;
    squares += weight * weight;
  }
  return std::abs(sum) / std::sqrt(squares);
}

/// The series in one interval, in that interval's coordinate xi.
class Series {
 public:
  Series(const std::vector<double>& x, const std::vector<double>& y, std::size_t cell)
      : count_(std::min(stencil + look_ahead, x.size())) {
    const double middle = (x[cell] + x[cell + 1]) / 2;
    const double scale = 2 / (x[cell + 1] - x[cell]);
    for (std::size_t taken = 0, low = cell + 1, high = cell + 1; taken < count_; ++taken) {
      const bool leftwards =
          high == x.size() || (low > 0 && middle - x[low - 1] < x[high] - middle);
      const std::size_t i = leftwards ? --low : high++;
      places_[taken] = (x[i] - middle) * scale;
      values_[taken] = y[i];
    }
    differences_ = values_;
    double product = 1;
    for (std::size_t level = 1; level < count_; ++level) {
      for (std::size_t i = count_ - 1; i >= level; --i) {
        differences_[i] =
            (differences_[i] - differences_[i - 1]) / (places_[i] - places_[i - level]);
      }
      product *= places_[level - 1];
      terms_[level] = std::abs(product * differences_[level]);
    }
    for (std::size_t used = 2; used + look_ahead <= count_; ++used) {
      const double rest = terms_[used] + terms_[used + 1] + terms_[used + 2];
      if (rest < rest_) std::tie(used_, rest_) = std::pair(used, rest);
    }
  }

  using Nodes = std::array<double, stencil>;
  Nodes operator()(const Nodes& xi) const {
    Nodes values{};
    for (std::size_t i = used_; i-- > 0;) {
      for (std::size_t j = 0; j < stencil; ++j)
        values[j] = values[j] * (xi[j] - places_[i]) + differences_[i];
    }
    return values;
  }

  /// Beside a gap, later terms that stand clear of the noise show a pulse growing into it.
  [[nodiscard]] double error(double noise) const {
    double error = rest_;
    const bool gap = std::abs(places_[count_ - 1]) < 0.7 * static_cast<double>(count_);
    for (std::size_t i = used_ + look_ahead; gap && i < count_; ++i) {
      if (in_units_of_noise(places_.data(), values_.data(), i + 1) > 5 * noise) error += terms_[i];
    }
    return 2 * error;
  }

 private:
  using Row = std::array<double, stencil + look_ahead>;
  std::size_t count_;
  Row places_{}, values_{}, differences_{}, terms_{};
  std::size_t used_ = 2;
  double rest_ = HUGE_VAL;
};

/// For each run of 13 samples, a draw of their noise; or more, if they are coarse.
std::vector<double> roughness(const std::vector<double>& x, const std::vector<double>& y) {
  const std::size_t count = std::min(stencil + 1, x.size());
  std::vector<double> draws(x.size() - count + 1);
  for (std::size_t first = 0; first < draws.size(); ++first) {
    std::array<double, stencil + 1> places{};
    const double scale = 1 / (x[first + count - 1] - x[first]);
    for (std::size_t i = 0; i < count; ++i) places[i] = (x[first + i] - x[first]) * scale;
    draws[first] = in_units_of_noise(places.data(), &y[first], count);
  }
  return draws;
}

}  // namespace

Fit interpolate(const std::vector<double>& x, const Matrix& samples) {
  // On even spacing, this many draws is how far the middle sample is from what the others predict.
  constexpr double draws_in_a_miss = 1.78;
  require(x.size() >= 8, "a pulse needs at least 8 samples, not ", x.size());
  const Mesh mesh(x);
  const auto& rule = gauss_rule(stencil);
  Series::Nodes nodes{};
  std::ranges::transform(rule, nodes.begin(), &Node::xi);
  Fit result;
  for (const auto& y : samples) {
    require(y.size() == x.size(), "there are ", x.size(), " positions but ", y.size(), " samples");
    require(std::ranges::all_of(y, [](double value) { return std::isfinite(value); }),
            "the samples must be finite");
    const auto [lowest, highest] = std::ranges::minmax(y);
    const auto doubt = [&, range = highest - lowest](double size, double place) {
      if (std::min(size, range) <= result.uncertainty) return;
      result.uncertainty = std::min(size, range);
      result.worst_place = place;
    };
    std::vector<double> draws = roughness(x, y);
    const auto worst = std::ranges::max_element(draws);
    doubt(draws_in_a_miss * *worst, x[worst - draws.begin() + (x.size() - draws.size()) / 2]);
    const auto typical = draws.begin() + 2 * std::ssize(draws) / 3;  // one standard deviation
    std::ranges::nth_element(draws, typical);

    Field& field = result.fields.emplace_back(mesh, stencil - 1);
    for (std::size_t cell = 0; cell < mesh.cells(); ++cell) {
      const Series series(x, y, cell);
      doubt(series.error(*typical), mesh.point(cell, 0));
      std::array<double, stencil> modes{};
      const Series::Nodes values = series(nodes);
      for (std::size_t j = 0; j < stencil; ++j) {
        for (std::size_t i = 0; i < stencil; ++i) modes[i] += rule[j].weighted[i] * values[j];
      }
      std::ranges::copy(modes, field.modes(cell).begin());
    }
  }
  return result;
}

}  // namespace shortpulse::detail
