#pragma once

#include <string>
#include <vector>

namespace shortpulse {

inline constexpr int max_degree = 12;
inline constexpr int max_quadrature = 64;

/// The instruction sets that this processor can run, best first: "avx512", "avx2", "portable".
const std::vector<std::string>& vector_targets();

}  // namespace shortpulse
