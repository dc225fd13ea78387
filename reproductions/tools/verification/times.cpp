#include <algorithm>
#include <cmath>

#include "common/io/failure.hpp"
#include "tools/verification/answer.hpp"
#include "tools/verification/digits.hpp"

namespace shortpulse::harness {

bool same_time(double a, double b) { return std::abs(a - b) <= 0x1p-14 * std::max(a, b); }

const Slice* rounded_end(const Answer& answer, double end) {
  const Slice& nearest = *std::ranges::min_element(
      answer.slices, {}, [=](const Slice& one) { return std::abs(one.time - end); });
  const double time = nearest.time;
  const bool may_be_end =
      same_time(time, end) || (time > 0 && std::abs(time - end) <= Rounding({time}).of(time));
  return time != end && may_be_end ? &nearest : nullptr;
}

std::string time_text(double time, double other) {
  int digits = 6;
  const auto text = [&](double value) { return fmt::format("{:.{}g}", value, digits); };
  while (time != other && text(time) == text(other)) ++digits;
  return text(time);
}

}  // namespace shortpulse::harness
