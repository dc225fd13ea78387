// The linear tile of each size, made when it is first needed and kept while it is in use.
#pragma once

#include "pulse/collocation/rules.hpp"

namespace shortpulse::detail {

/// The step rounded down to one of eight in each octave, so that the same tiles come again.
double on_ladder(double step);

class LinearTiles {
 public:
  LinearTiles(const Rules& rules, std::string_view target);
  /// A copy starts with none, and has room for those of one step.
  LinearTiles(const LinearTiles& other) : LinearTiles(other.rules_, other.kernels_, 7) {}
  LinearTiles& operator=(const LinearTiles&) = delete;
  ~LinearTiles() = default;

  /// `product` is the step times half the width.
  const LinearTile& operator()(double product) {
    if (product != products_[latest_]) find(product);
    return slots_[latest_].map;
  }

 private:
  /// Its constructor leaves the map untouched, so that an unused slot takes no memory.
  struct Slot {
    Slot() {}  // NOLINT(modernize-use-equals-default)
    LinearTile map;
  };

  LinearTiles(const Rules& rules, WeakKernels kernels, std::size_t count)
      : rules_(rules), kernels_(kernels), products_(count), slots_(count) {}
  void find(double product);

  const Rules& rules_;
  WeakKernels kernels_;
  std::vector<double> products_;
  std::vector<Slot> slots_;
  std::size_t latest_ = 0;
};

}  // namespace shortpulse::detail
