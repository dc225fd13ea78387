// What is refused before anything is allocated. docs/usage.md lists the same numbers.
#pragma once

#include <cstddef>

namespace shortpulse::harness::limits {

inline constexpr std::size_t case_bytes = 4U << 20;
inline constexpr std::size_t sample_bytes = 64U << 20;
inline constexpr std::size_t samples = 1'000'000;
inline constexpr std::size_t answer_bytes = 1U << 30;  ///< of another solver's file
inline constexpr std::size_t answer_times = 1000;
inline constexpr std::size_t solitons = 64;
inline constexpr std::size_t cells = 10'000'000;
inline constexpr std::size_t equal_cells = 32'768;  ///< that are chosen for an accuracy
inline constexpr std::size_t slow_cells = 2048;
inline constexpr double unknowns = 1e8;
inline constexpr double steps = 1e9;
inline constexpr double end_time = 1e7;
inline constexpr std::size_t output_times = 100'000;
inline constexpr std::size_t probes = 10'000;
inline constexpr double output_rows = 1e8;
inline constexpr std::size_t sweep_runs = 100'000;
inline constexpr std::size_t study_members = 10'000;
inline constexpr std::size_t study_meshes = 100;  ///< for each member
inline constexpr std::size_t study_panels = 1000;

}  // namespace shortpulse::harness::limits
