#include "pulse/core/fold_watch.hpp"

#include <algorithm>

#include "dg/core/clearance.hpp"
#include "dg/core/roots.hpp"

namespace shortpulse::detail {
namespace {

Clearance nearer_to_zero(Clearance a, Clearance b) {
  return std::abs(b.least) < std::abs(a.least) ? b : a;
}

}  // namespace

FoldWatch fold_watch(int c) { return {.beyond_doubt = c == 1 ? -close_to_fold : 0}; }

void FoldWatch::take(Clearance before, Clearance sample, Clearance after,
                     const std::function<double(double)>& clearance_at) {
  const bool is_lowest = sample.least <= std::min(before.least, after.least);
  if (is_lowest && sample.least > beyond_doubt && sample.least < HUGE_VAL) {
    const auto [time, least] = find_minimum(clearance_at, before.time, after.time);
    if (least < sample.least) sample = {time, least};
  }
  if (fold_time < 0 && sample.least <= 0)
    fold_time = find_root(clearance_at, before.time, sample.time, 1e-13 * sample.time);
  if (sample.time > before.time) follow(sample);  // a start is the end that was taken last
  if (sample.least <= beyond_doubt) is_settled = true;
}

void FoldWatch::follow(Clearance sample) {
  if (is_falling && sample.least > latest.least) nearest_dip = nearer_to_zero(nearest_dip, latest);
  is_falling = sample.least < latest.least;
  latest = sample;
  is_settled = fold_time >= 0 && !is_falling;  // the first fold has shown its depth
}

FoldRecord FoldWatch::record() const {
  // A run that ends on its way down has its least clearance at the end.
  return {fold_time < 0 ? std::nullopt : std::optional(fold_time),
          is_falling && !is_settled ? nearer_to_zero(nearest_dip, latest) : nearest_dip};
}

}  // namespace shortpulse::detail
