// Where a pulse is, and how long a domain it needs.
#include <algorithm>
#include <cmath>
#include <iomanip>
#include <ranges>
#include <shortpulse/pulse.hpp>

#include "dg/core/require.hpp"
#include "pulse/data/fit.hpp"

namespace shortpulse {

using namespace detail;

namespace {

constexpr double farthest = 1e7;

/// On every scale around each landmark.
std::vector<double> places_around(const std::vector<double>& landmarks, int density) {
  const int looks_in_a_decade = 40 * density;
  std::vector<double> places;
  for (const double landmark : landmarks) {
    for (int i = -16 * looks_in_a_decade; i <= 0; ++i) {
      const double offset = farthest * std::pow(10, static_cast<double>(i) / looks_in_a_decade);
      places.insert(places.end(), {landmark - offset, landmark + offset});
    }
  }
  return places;
}

std::optional<Interval> search_support(const BatchShape& shape, double accuracy,
                                       const std::vector<double>& landmarks, int density) {
  const std::vector<double> places = places_around(landmarks, density);
  const std::vector<Components> values = shape.at(places);
  require(values.size() == places.size(), "the shape must give one value for each place");
  std::vector<std::pair<double, double>> seen;  // x, and the size there
  double peak = 0;
  for (std::size_t i = 0; i < places.size(); ++i) {
    double size = 0;
    for (const double value : values[i])
      size = std::isfinite(value) ? std::max(size, std::abs(value)) : size;
    seen.emplace_back(places[i], size);
    peak = std::max(peak, size);
  }
  if (peak == 0) return std::nullopt;
  std::ranges::sort(seen);
  // The equation may amplify what is cut off, so it is far below the accuracy, down to round-off.
  const double negligible = std::max(std::min(1e-8 * peak, 1e-4 * accuracy), 1e-15 * peak);
  const auto counts = [=](const auto& one) { return one.second > negligible; };
  // Three more places on each side allow for a carrier that passes through zero.
  const std::ptrdiff_t spare = 3L * density;
  const auto first = std::ranges::find_if(seen, counts);
  const auto last = std::ranges::find_if(std::views::reverse(seen), counts);
  const auto [leftmost, rightmost] = std::ranges::minmax(landmarks);
  return Interval{first->first < leftmost - farthest / 10 ? -HUGE_VAL : (first - spare)->first,
                  last->first > rightmost + farthest / 10 ? HUGE_VAL : (last - spare)->first};
}

}  // namespace

std::optional<Interval> support_of(const std::function<Components(double)>& shape, double accuracy,
                                   const std::vector<double>& landmarks) {
  return search_support(one_by_one(shape), accuracy, landmarks, 1);
}

std::optional<Interval> support_of(const BatchShape& shape, double accuracy,
                                   const std::vector<double>& landmarks) {
  return search_support(shape, accuracy, landmarks, 10);
}

std::optional<std::string> left_out_beyond(double right, const Equation& equation,
                                           const BatchShape& shape, double accuracy,
                                           std::vector<double> landmarks) {
  double tallest = 0;
  double place = right;
  const auto look_at = [&](std::vector<double> places) {
    std::erase_if(places, [=](double x) { return x < right; });
    const std::vector<Components> values = shape.at(places);
    for (std::size_t i = 0; i < places.size(); ++i) {
      const double size = equation.largest_modulus(values.at(i));
      if (std::isfinite(size) && size > tallest)
        std::tie(tallest, place) = std::pair(size, places[i]);
    }
  };
  look_at({right});
  const double at_end = tallest;
  landmarks.push_back(right);
  look_at(places_around(landmarks, 2));
  if (tallest <= std::max(2 * at_end, accuracy / 100)) return std::nullopt;
  look_at(places_around({place}, 10));
  return join(std::setprecision(4),
              "the pulse is not negligible to the right of the domain: it is ", tallest,
              " near x = ", place, ", and all beyond ", right,
              " is left out. Waves travel left, so that changes the result; widen the domain");
}

double Pulse::left_end(double end, double accuracy, double noise) const {
  // A run costs in proportion to its domain's length times its end. A slight loss is accepted to
  // keep that product modest, and a larger one to keep it feasible.
  constexpr double slight_loss = 1e-3;
  constexpr double largest_loss = 0.05;
  constexpr double modest = 1e7;
  constexpr double feasible = 3e8;
  // Nothing is gained by keeping a part that is smaller than the noise.
  const double of_noise = noise > 0 ? std::pow(noise / peak(), 2) : 0;
  for (double share = std::clamp(std::max(accuracy, of_noise), 1e-9, slight_loss);; share *= 4) {
    const double reached = reach(end, share);
    const double cost = (left() - reached) * end;
    if (cost < (share < slight_loss ? modest : feasible) || share > largest_loss) return reached;
  }
}

double Pulse::size_beyond(double x) const {
  double size = equation_.largest_modulus((*this)(x));
  for (const double edge : shape_->front().mesh().edges()) {
    if (edge > x) size = std::max(size, equation_.largest_modulus((*this)(edge)));
  }
  return size;
}

}  // namespace shortpulse
