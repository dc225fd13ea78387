// What all the schemes of the method of lines share: their boundary data, and their scalars.
#pragma once

#include <deque>
#include <memory>

#include "dg/core/semidiscretisation.hpp"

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
  double time = 0;
};

/// One evaluation of the right-hand side on its way from right to left.
struct Pass {
  Inflow inflow{};
  Components value{};  ///< at the edge reached so far
  Components rate{};

  Pass() = default;
  explicit Pass(const Inflow& data) : inflow(data), value(data.value), rate(data.rate) {}
};

class System : public Semidiscretisation {
 public:
  System(Problem problem, Method method);

  void rate(double time, const double* state, double* out) final;
  void begin_stage(std::size_t stage, double time) final;
  void stage_rate(std::size_t stage, std::size_t slice, const double* state, double* out) final {
    const double time = passes_[stage].inflow.time;
    pass_over(parts_[slice], passes_[stage], state, out);
    if (problem_.source) add_source(time, out);
  }

 protected:
  static constexpr std::size_t anchor_slot = 0;   // how far x has moved at the right end
  static constexpr std::size_t outflow_slot = 1;  // of the invariant that has a boundary flux

  /// `parts` are in the order in which they are evaluated.
  void divide(const Part& whole, std::vector<Part> parts);
  /// `state` and `rate` point to the start of the part.
  virtual void pass_over(const Part& part, Pass& pass, const double* state, double* rate) = 0;
  /// The boundary data. Those of the last few times are kept, since stages and iterations share
  /// them.
  const Inflow& inflow(double time);
  [[nodiscard]] virtual Inflow evaluate_inflow(double time) const = 0;
  /// The problem's source, projected and laid out as a rate. With a source, there must be one part.
  const Buffer& source(double time);
  /// Of one unknown's source, over the domain; 0 if there is none.
  double integral_of_source(double time, std::size_t unknown);
  /// What a source adds to the rate of each unknown, and where a mode of one lies in a state.
  using Unknowns = std::array<double, max_components + 1>;
  [[nodiscard]] virtual Unknowns unknowns_of(const Point& source) const;
  [[nodiscard]] virtual std::size_t index_of(std::size_t unknown, std::size_t cell,
                                             std::size_t mode) const = 0;
  [[nodiscard]] Point right_point(double time) const;
  void set_scalar_rates(double* rate, double anchor, double outflow) const;
  [[nodiscard]] double outflow(const double* state) const { return state[outflow_slot] / unit; }
  /// x from the moving anchor at the right end and x_y = rho.
  [[nodiscard]] Field position(const Field& rho, const double* state) const;
  /// The snapshot of the direct route, whose mesh is in x and whose only unknown is u.
  [[nodiscard]] Snapshot snapshot_in_x(double time, const Field& u, const double* state) const;

  Problem problem_;
  Method method_;
  double first_anchor_;
  Part whole_;

 private:
  void add_source(double time, double* out);

  std::deque<std::pair<double, Buffer>> sources_;  // at the last few times
  std::vector<Part> parts_;
  std::vector<Pass> passes_;  // one for each stage
  std::array<double, 3> known_times_{NAN, NAN, NAN};
  std::array<Inflow, 3> known_inflows_{};
  std::size_t latest_known_ = 0;
};

/// `method` must have been checked.
std::unique_ptr<System> make_kernel_system(const Problem& problem, const Method& method);

}  // namespace shortpulse::detail
