// Any explicit Runge-Kutta method. Each slice of the state goes through all stages before the next
// slice starts, so the stage vectors are only as long as a slice, and stay in the cache.
#include <algorithm>

#include "dg/time/stepper.hpp"

namespace shortpulse::detail {
namespace {

class ExplicitStepper final : public Stepper {
 public:
  ExplicitStepper(Semidiscretisation& system, VectorKernels vectors, const Tableau& tableau)
      : system_(system),
        vectors_(vectors),
        times_(tableau.c),
        argument_(std::ranges::max(system.slices, {}, &Semidiscretisation::Slice::size).size),
        rates_(times_.size(), argument_) {
    for (const auto& row : tableau.a) per_unit_step_.push_back(combination(row));
    per_unit_step_.push_back(combination(tableau.b));
    std::vector<double> error = tableau.embedded_b;
    for (std::size_t i = 0; i < error.size(); ++i) error[i] -= tableau.b[i];
    per_unit_step_.push_back(combination(error));
    sums_ = per_unit_step_;
    system.begin_stage(times_.size() - 1, 0);  // so that no step need make room for its stages
  }

  double step(double from, double to, const double* state, double* next) override {
    const std::size_t stages = times_.size();
    for (std::size_t i = 0; i < sums_.size(); ++i) {
      for (std::size_t term = 0; term < sums_[i].count; ++term) {
        sums_[i].weights[term] = (to - from) * per_unit_step_[i].weights[term];
      }
    }
    for (std::size_t i = 0; i < stages; ++i) system_.begin_stage(i, std::lerp(from, to, times_[i]));
    double error = 0;
    for (std::size_t slice = 0; slice < system_.slices.size(); ++slice) {
      const auto [offset, size] = system_.slices[slice];
      const double* const start = state + offset;
      system_.stage_rate(0, slice, start, rates_[0].data());
      for (std::size_t i = 1; i < stages; ++i) {
        vectors_.combine(start, sums_[i - 1], size, argument_.data());
        system_.stage_rate(i, slice, argument_.data(), rates_[i].data());
      }
      vectors_.combine(start, sums_[stages - 1], size, next + offset);
      if (sums_.back().count > 0) error = std::max(error, vectors_.largest(sums_.back(), size));
    }
    system_.statistics.rhs_evaluations += stages;
    return error / system_.unit;
  }

 private:
  [[nodiscard]] Combination combination(const std::vector<double>& weights) const {
    Combination sum;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      if (weights[i] != 0) sum.add(weights[i], rates_[i].data());
    }
    return sum;
  }

  Semidiscretisation& system_;
  VectorKernels vectors_;
  std::vector<double> times_;
  Buffer argument_;
  std::vector<Buffer> rates_;
  // The later stages' arguments, then the result, then the error.
  std::vector<Combination> per_unit_step_, sums_;
};

}  // namespace

std::unique_ptr<Stepper> make_explicit_stepper(Semidiscretisation& system, VectorKernels vectors,
                                               const Tableau& tableau) {
  return std::make_unique<ExplicitStepper>(system, vectors, tableau);
}

}  // namespace shortpulse::detail
