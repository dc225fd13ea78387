// What the program refuses, beside what the library does. docs/usage.md lists the same numbers.
#pragma once

#include <shortpulse/limits.hpp>

namespace shortpulse::limits {

inline constexpr std::size_t case_bytes = 4U << 20;
inline constexpr std::size_t sample_bytes = 64U << 20;
inline constexpr std::size_t answer_bytes = 1U << 30;  ///< of another solver's file
inline constexpr std::size_t answer_times = 1000;
inline constexpr std::size_t probes = 10'000;
inline constexpr double output_rows = 1e8;
inline constexpr std::size_t sweep_runs = 100'000;
inline constexpr std::size_t study_members = 10'000;
inline constexpr std::size_t study_meshes = 100;  ///< for each member
inline constexpr std::size_t study_panels = 1000;

}  // namespace shortpulse::limits
