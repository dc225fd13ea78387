// The judge of every study. It holds measurements to a few general promises, and knows nothing of
// what was measured. What is not a number breaks every promise.
#pragma once

#include <cstdint>

#include "common/convergence/convergence.hpp"

namespace shortpulse::harness {

struct Measurement {
  std::string name{};
  double value = 0;
  double scale = 1;  ///< what it is small against: the wave's height, or the size of an integrand
  /// Up to this it is round-off, the truth's own error, or within the accuracy that was asked for.
  double floor = 0;
  double repeats_to = 5e-4;  ///< the share of itself by which it may differ from a stored value
  /// Measures the floor, where that takes another run. It is called only before a promise fails.
  std::function<double()> measured_floor{};
};

struct Finding {
  enum class Verdict : std::uint8_t { holds, fails, not_judged };

  Verdict verdict = Verdict::fails;
  std::string evidence{};  ///< the numbers, or why it is not judged
  std::string promise{};

  [[nodiscard]] bool holds() const { return verdict == Verdict::holds; }
  [[nodiscard]] bool fails() const { return verdict == Verdict::fails; }
};

inline Finding not_judged(std::string why) {
  return {Finding::Verdict::not_judged, std::move(why)};
}

/// The value is at most that share of its scale. One over that and within its floor is not judged.
Finding stays_under(double share, const Measurement& measured);
/// The opposite of that.
Finding exceeds(double share, const Measurement& measured);
Finding stays_under_floor(const Measurement& measured);
/// None of them exceeds the one before by more than its floor.
Finding never_rises(const std::vector<Measurement>& series);
Finding equals(double stored, const Measurement& measured);

/// An error, named as "N = 40", and the cells, steps or time with which it should fall.
struct Level {
  double resolution = 0;
  Measurement error{};
};
struct OrderFinding : Finding {
  std::optional<double> order{};  ///< none if it is not judged
  double resolution = 0;          ///< of the finer of the two levels that were judged
};
/// The finest two errors that are above their floors fall at this order, less `order_shortfall`.
/// On `erratic` levels, as of jittered meshes, two orders agree only by chance.
OrderFinding falls_at_order(double order, std::vector<Level> levels, bool erratic = false);

}  // namespace shortpulse::harness
