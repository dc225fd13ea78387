// What the systems that run the vector kernels share: the layout of their state, and the recovery.
#pragma once

#include "dg/core/catalogue.hpp"
#include "dg/kernels/kernels.hpp"
#include "dg/schemes/system.hpp"

namespace shortpulse::detail {

class KernelSystem : public System {
 public:
  KernelSystem(const Problem& problem, const Method& method, std::size_t unknowns);

 protected:
  template <class Number>
  [[nodiscard]] Rows<Number> rows(Number* state, std::size_t unknown, const Part& part) const {
    return {state + (part.leftmost() ? block : 0) + unknown * modes_ * block, stride_};
  }
  template <class Number>
  [[nodiscard]] Rows<Number> rows(Number* state, std::size_t unknown) const {
    return rows(state, unknown, whole_);
  }
  [[nodiscard]] std::size_t index_of(std::size_t unknown, std::size_t cell,
                                     std::size_t mode) const final {
    return block + cell / block * stride_ + (unknown * modes_ + mode) * block + cell % block;
  }
  [[nodiscard]] Cells cells();
  /// The scheme's linear recovery. It may point into jumps_, which the next call overwrites.
  Recovery recovery(Input slope, std::size_t count, double right_value);
  [[nodiscard]] Field recovered(const Recovery& recovery) const;
  /// An unknown without its factor h/2.
  [[nodiscard]] Field unscaled(Input unknown) const;
  [[nodiscard]] double integral_of_square(Input unknown) const;

  /// The L2 projection of the initial data: of a density into unknown 0, if `density` is given,
  /// and of the slopes of `primitive` into the others. The slopes are integrated by parts, so no
  /// derivative is needed; a `period` other than 0 is unwrapped on the way.
  [[nodiscard]] Buffer project(const std::function<double(const Point&)>& density,
                               const std::function<Components(const Point&)>& primitive,
                               double period = 0) const;

  Kernels kernels_;
  const Recipe& recipe_;
  std::size_t modes_;
  std::size_t stride_;
  double jump_ratio_ = 0;  // of one edge's jump to the one before; 0 for q^+
  Buffer half_width_, inverse_half_width_, jumps_;

 private:
  Buffer edge_values_;
};

std::unique_ptr<System> make_coupled_system(const Problem& problem, const Method& method);
std::unique_ptr<System> make_sine_gordon_system(const Problem& problem, const Method& method);
std::unique_ptr<System> make_direct_system(const Problem& problem, const Method& method);

}  // namespace shortpulse::detail
