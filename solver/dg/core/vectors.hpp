// States as vectors: their storage, and the two operations that an integrator needs.
#pragma once

#include <array>
#include <boost/align/aligned_allocator.hpp>
#include <vector>

namespace shortpulse::detail {

/// Cells are stored in blocks of eight whatever the vector width. Padding cells hold zeros.
inline constexpr std::size_t block = 8;
constexpr std::size_t padded(std::size_t cells) { return (cells + block - 1) / block * block; }

using Buffer = std::vector<double, boost::alignment::aligned_allocator<double, 64>>;

/// A weighted sum of vectors, each a whole number of blocks long.
struct Combination {
  static constexpr std::size_t capacity = 9;
  std::array<const double*, capacity> vectors{};
  std::array<double, capacity> weights{};
  std::size_t count = 0;

  void add(double weight, const double* vector) {
    vectors[count] = vector;
    weights[count++] = weight;
  }
};

struct VectorKernels {
  /// out = base + sum.
  void (*combine)(const double* base, const Combination& sum, std::size_t size, double* out);
  /// The largest magnitude in the sum; infinity if any entry is not finite.
  double (*largest)(const Combination& sum, std::size_t size);
};

}  // namespace shortpulse::detail
