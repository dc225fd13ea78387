#pragma once

namespace baselines {

inline constexpr int chains = 12;  ///< enough to hide the latency, and few enough for the registers

/// Does rounds * chains independent fused multiply-adds on vectors of 4 or 8 lanes, and no more.
double multiply_adds(int lanes, int rounds, double factor);

}  // namespace baselines
