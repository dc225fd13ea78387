// What a checked solve refuses before it allocates anything. docs/usage.md lists the same numbers.
#pragma once

#include <cstddef>

namespace shortpulse::limits {

inline constexpr std::size_t samples = 1'000'000;
inline constexpr std::size_t solitons = 64;
inline constexpr std::size_t cells = 10'000'000;
inline constexpr std::size_t equal_cells = 32'768;  ///< that are chosen for an accuracy
inline constexpr std::size_t slow_cells = 2048;     ///< the same, for a scheme that is slow on more
inline constexpr double unknowns = 1e8;
inline constexpr double steps = 1e9;
inline constexpr double end_time = 1e7;
inline constexpr std::size_t output_times = 100'000;

}  // namespace shortpulse::limits
