#include "suite/judge/judge.hpp"

#include <fmt/format.h>

namespace shortpulse::harness {
namespace {

constexpr double settled_within = 0.2;

Finding holds_if(bool condition, std::string evidence) {
  return {condition ? Finding::Verdict::holds : Finding::Verdict::fails, std::move(evidence)};
}

bool is_finite(const Measurement& measured) {
  return std::isfinite(measured.value + measured.scale + measured.floor);
}

Finding not_finite(const Measurement& measured) {
  return holds_if(false, fmt::format("{} is not finite", measured.name));
}

/// Between that level and the one before.
double order_at(const std::vector<Level>& levels, std::size_t fine) {
  return std::log(levels[fine - 1].error.value / levels[fine].error.value) /
         std::log(levels[fine].resolution / levels[fine - 1].resolution);
}

}  // namespace

Finding stays_under(double share, const Measurement& measured) {
  if (!is_finite(measured)) return not_finite(measured);
  const auto& [name, value, scale, floor, repeats_to, measured_floor] = measured;
  const std::string words = fmt::format("{:.2e}, against the limit {:.2e}", value, share * scale);
  if (value <= share * scale && scale > 0) return holds_if(true, words);
  if (value > floor) return holds_if(false, words);
  return not_judged(
      fmt::format("it is {}, but the run cannot tell {:.1e} from zero", words, floor));
}

Finding exceeds(double share, const Measurement& measured) {
  Finding opposite = stays_under(share, measured);
  if (!is_finite(measured) || opposite.verdict == Finding::Verdict::not_judged) return opposite;
  return holds_if(opposite.fails(), opposite.evidence);
}

Finding stays_under_floor(const Measurement& measured) {
  return holds_if(
      is_finite(measured) && measured.value <= measured.floor,
      fmt::format("{:.1e}, where round-off is up to {:.1e}", measured.value, measured.floor));
}

Finding never_rises(const std::vector<Measurement>& series) {
  if (series.size() < 2) return not_judged("there are not two values to compare");
  double lowest = HUGE_VAL;
  for (const Measurement& next : series) {
    if (!is_finite(next)) return not_finite(next);
    if (next.value - lowest > next.floor)
      return holds_if(false,
                      fmt::format("it has risen by {:.2e} at {}", next.value - lowest, next.name));
    lowest = std::min(lowest, next.value);
  }
  const double fall = series.front().value - series.back().value;
  if (fall > series.back().floor) return holds_if(true, fmt::format("it falls by {:.2e}", fall));
  return not_judged(fmt::format("the run cannot tell its change of {:.1e} from zero", -fall));
}

// The tolerance comes from the measurement, so editing a reference cannot loosen it.
Finding equals(double stored, const Measurement& measured) {
  double tolerance = std::max(measured.floor, measured.repeats_to * std::abs(stored));
  if (std::abs(measured.value - stored) > tolerance && measured.measured_floor)
    tolerance = std::max(tolerance, measured.measured_floor());
  const double change = 100 * (measured.value - stored) / std::abs(stored);
  return holds_if(
      is_finite(measured) && std::isfinite(stored) &&
          std::abs(measured.value - stored) <= tolerance,
      fmt::format("computed {:.9e}, stored {:.9e}, tolerance {:.1e}{}", measured.value, stored,
                  tolerance,
                  std::isfinite(change) ? fmt::format(" (it moved by {:+.3g}%)", change) : ""));
}

namespace {

OrderFinding above_floors(double order, std::vector<Level> levels, bool erratic) {
  for (const Level& level : levels) {
    if (!is_finite(level.error)) return {not_finite(level.error)};
  }
  const double least = order - order_shortfall;
  if (least <= 0) return {not_judged("an order of 0 promises nothing")};
  std::ranges::sort(levels, {}, &Level::resolution);
  std::size_t count = levels.size();
  while (count > 0 && levels[count - 1].error.value <= levels[count - 1].error.floor) --count;
  if (count < 2) return {not_judged("no two errors are above round-off; add coarser runs")};

  const Level& fine = levels[count - 1];
  const double found = order_at(levels, count - 1);
  const std::string words =
      fmt::format("{:.2f} from {} to {}", found, levels[count - 2].error.name, fine.error.name);
  // Where round-off hides the finest levels, the coarser ones may not yet have reached their order.
  // Round-off raises an error, so the next order is no less than it seems.
  const bool has_settled = !erratic && count > 2 && count < levels.size() &&
                           std::abs(found - order_at(levels, count - 2)) <= settled_within &&
                           order_at(levels, count) < std::min(least, found + settled_within);
  if (found < least && count < levels.size() && !has_settled)
    return {not_judged(words + ", and it has not settled when the error reaches round-off")};
  return {holds_if(found >= least, words), found, fine.resolution};
}

}  // namespace

OrderFinding falls_at_order(double order, std::vector<Level> levels, bool erratic) {
  OrderFinding found = above_floors(order, levels, erratic);
  if (!found.fails()) return found;
  for (Level& level : levels) {
    if (level.error.measured_floor) level.error.floor = level.error.measured_floor();
  }
  return above_floors(order, levels, erratic);
}

}  // namespace shortpulse::harness
