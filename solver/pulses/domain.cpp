// Where a pulse is, and how long a domain it needs.
#include <algorithm>
#include <cmath>
#include <ranges>
#include <shortpulse/pulse.hpp>

namespace shortpulse {

std::optional<Interval> support_of(const std::function<Components(double)>& shape, double accuracy,
                                   const std::vector<double>& landmarks) {
  constexpr double farthest = 1e7;
  constexpr int looks_in_a_decade = 40;
  std::vector<std::pair<double, double>> seen;  // x, and the size there
  double peak = 0;
  for (const double landmark : landmarks) {
    for (int i = -16 * looks_in_a_decade; i <= 0; ++i) {
      const double offset = farthest * std::pow(10, static_cast<double>(i) / looks_in_a_decade);
      for (const double x : {landmark - offset, landmark + offset}) {
        double size = 0;
        for (const double value : shape(x))
          size = std::isfinite(value) ? std::max(size, std::abs(value)) : size;
        seen.emplace_back(x, size);
        peak = std::max(peak, size);
      }
    }
  }
  if (peak == 0) return std::nullopt;
  std::ranges::sort(seen);
  // The equation may amplify what is cut off, so it is far below the accuracy, down to round-off.
  const double negligible = std::max(std::min(1e-8 * peak, 1e-4 * accuracy), 1e-15 * peak);
  const auto counts = [=](const auto& one) { return one.second > negligible; };
  // Three more places on each side allow for a carrier that passes through zero.
  constexpr std::ptrdiff_t spare = 3;
  const auto first = std::ranges::find_if(seen, counts);
  const auto last = std::ranges::find_if(std::views::reverse(seen), counts);
  const auto [leftmost, rightmost] = std::ranges::minmax(landmarks);
  return Interval{first->first < leftmost - farthest / 10 ? -HUGE_VAL : (first - spare)->first,
                  last->first > rightmost + farthest / 10 ? HUGE_VAL : (last - spare)->first};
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
