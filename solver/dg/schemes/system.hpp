// A problem discretised in space: the ordinary differential equation that the integrators see.
#pragma once

#include <cmath>
#include <memory>

#include "dg/core/evolution.hpp"
#include "dg/kernels/kernels.hpp"

namespace shortpulse::detail {

/// A state is one block of scalars, followed by the cells. A part is a run of whole blocks.
struct Part {
  std::size_t first_cell = 0;
  std::size_t cells = 0;
  std::size_t offset = 0;
  std::size_t size = 0;

  /// The leftmost part is evaluated last, and begins with the scalars.
  [[nodiscard]] bool leftmost() const { return first_cell == 0; }
};

/// The boundary data at one time, in the components that the kernels use.
struct Inflow {
  Components value{};
  Components rate{};
  double anchor_rate = 0;  ///< x_s at the right end
  // The rest is filled in only for the schemes that read it.
  Components left_value{};
  Components left_rate{};
  double left_r = 0;
  double right_r = 0;
};

/// One evaluation of the right-hand side on its way from right to left.
struct Pass {
  Inflow inflow{};
  Components value{};  ///< at the edge reached so far
  Components rate{};

  Pass() = default;
  explicit Pass(const Inflow& data) : inflow(data), value(data.value), rate(data.rate) {}
};

class System {
 public:
  System(Problem problem, Method method);
  System(const System&) = delete;
  System& operator=(const System&) = delete;
  virtual ~System() = default;

  [[nodiscard]] std::size_t size() const { return whole_.size; }
  /// The mean half width, by which everything in a state is roughly scaled.
  [[nodiscard]] double unit() const { return unit_; }
  [[nodiscard]] const Kernels& kernels() const { return kernels_; }
  /// Parts that depend only on those before them. Where data flow strictly leftwards they are small
  /// enough for a whole step to be taken in the cache; otherwise there is one.
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  Statistics& statistics() { return statistics_; }

  /// The boundary data. The latest time is remembered, because Runge-Kutta stages share times.
  const Inflow& inflow(double time);
  /// `state` and `rate` point to the start of the part.
  virtual void rate(const Part& part, Pass& pass, const double* state, double* rate) = 0;
  void rate(const Inflow& data, const double* state, double* out);

  [[nodiscard]] virtual Buffer initial_state() = 0;
  [[nodiscard]] virtual Snapshot snapshot(double time, const double* state) = 0;
  /// Values and outflows. `scratch` is as long as a state.
  virtual std::map<std::string, Invariant> invariants(double time, const double* state,
                                                      double* scratch) = 0;
  /// Moves `state` back to where the scheme's invariant has not drifted, if that invariant is not
  /// quadratic, so that collocation alone does not keep it.
  virtual void keep_invariant(double /*time*/, double* /*state*/, double* /*scratch*/) {}
  /// A step within the CFL limit, for the few schemes that have one.
  virtual double stable_step(const double* /*state*/) { return HUGE_VAL; }

 protected:
  static constexpr std::size_t anchor_slot = 0;   // how far x has moved at the right end
  static constexpr std::size_t outflow_slot = 1;  // of the invariant that has a boundary flux

  [[nodiscard]] virtual Inflow evaluate_inflow(double time) const = 0;
  /// Of the latest stage.
  [[nodiscard]] double inflow_time() const { return inflow_time_; }
  [[nodiscard]] Point right_point(double time) const;
  void set_scalar_rates(double* rate, double anchor, double outflow) const;
  [[nodiscard]] double outflow(const double* state) const { return state[outflow_slot] / unit_; }
  /// x from the moving anchor at the right end and x_y = rho.
  [[nodiscard]] Field position(const Field& rho, const double* state) const;
  /// The snapshot of the direct route, whose mesh is in x and whose only unknown is u.
  [[nodiscard]] Snapshot snapshot_in_x(double time, const Field& u, const double* state) const;

  Problem problem_;
  Method method_;
  Kernels kernels_;
  double unit_;
  double first_anchor_;
  Part whole_;
  std::vector<Part> parts_;
  Statistics statistics_;

 private:
  double inflow_time_ = NAN;
  Inflow inflow_;
};

/// `method` must have been checked.
std::unique_ptr<System> make_kernel_system(const Problem& problem, const Method& method);

}  // namespace shortpulse::detail
