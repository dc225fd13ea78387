// When a time that a file gives is the case's end, or another file's time.
#pragma once

#include "tools/verification/answer.hpp"

namespace shortpulse::harness {

/// They differ by no more than a clock does that sums a thousand steps in single precision.
bool same_time(double a, double b);

/// The slice whose time is not the end, but may have been written for it; null if there is none.
const Slice* rounded_end(const Answer& answer, double end);

/// With as few digits as tell it from `other`, and at least six.
std::string time_text(double time, double other);

}  // namespace shortpulse::harness
