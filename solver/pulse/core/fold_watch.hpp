// The first fold, and how near the profile came to another answer, from samples of its clearance.
#pragma once

#include <cmath>
#include <functional>
#include <optional>

namespace shortpulse::detail {

/// The least clearance of a profile at one time. HUGE_VAL stands for any that is far from a fold.
struct Clearance {
  double time = 0;
  double least = HUGE_VAL;
};

struct FoldRecord {
  std::optional<double> time{};
  /// Of the minima in time, up to that of the first fold, the one nearest to 0. An
  /// error of its size would make or unmake a fold.
  Clearance nearest_dip{};
};

struct FoldWatch {
  /// Takes samples in rising time, each with its neighbours; at an end, the neighbour has the same
  /// time and is far. If the sample is the lowest of the three, the minimum between them is found.
  void take(Clearance before, Clearance sample, Clearance after,
            const std::function<double(double)>& clearance_at);
  /// Takes a time at which the profile is far from a fold.
  void pass(double time) { follow({time}); }
  [[nodiscard]] FoldRecord record() const;

  /// A clearance at or below this settles that there is a fold.
  double beyond_doubt = 0;
  double fold_time = -1;
  bool is_settled = false;
  bool is_falling = true;
  Clearance latest{}, nearest_dip{};

 private:
  void follow(Clearance sample);
};

/// A watch for an equation with this c. For c = 2, rho need not pass 0, so a touch settles it.
FoldWatch fold_watch(int c);

}  // namespace shortpulse::detail
