// Any explicit Runge-Kutta method. Each part of the state goes through all stages before the next
// part starts, so the stage vectors are only as long as a part, and stay in the cache.
#include <algorithm>

#include "dg/time/stepper.hpp"

namespace shortpulse::detail {
namespace {

class ExplicitStepper final : public Stepper {
 public:
  ExplicitStepper(System& system, const Tableau& tableau)
      : system_(system),
        times_(tableau.c),
        argument_(std::ranges::max(system.parts(), {}, &Part::size).size),
        rates_(times_.size(), argument_),
        sweeps_(times_.size()) {
    for (const auto& row : tableau.a) per_unit_step_.push_back(combination(row));
    per_unit_step_.push_back(combination(tableau.b));
    std::vector<double> error = tableau.embedded_b;
    for (std::size_t i = 0; i < error.size(); ++i) error[i] -= tableau.b[i];
    per_unit_step_.push_back(combination(error));
    sums_ = per_unit_step_;
  }

  double step(double from, double to, const double* state, double* next) override {
    const std::size_t stages = times_.size();
    for (std::size_t i = 0; i < sums_.size(); ++i) {
      for (std::size_t term = 0; term < sums_[i].count; ++term) {
        sums_[i].weights[term] = (to - from) * per_unit_step_[i].weights[term];
      }
    }
    for (std::size_t i = 0; i < stages; ++i) {
      sweeps_[i] = Pass(system_.inflow(std::lerp(from, to, times_[i])));
    }
    const Kernels& kernels = system_.kernels();
    double error = 0;
    for (const Part& part : system_.parts()) {
      const double* const start = state + part.offset;
      system_.rate(part, sweeps_[0], start, rates_[0].data());
      for (std::size_t i = 1; i < stages; ++i) {
        kernels.combine(start, sums_[i - 1], part.size, argument_.data());
        system_.rate(part, sweeps_[i], argument_.data(), rates_[i].data());
      }
      kernels.combine(start, sums_[stages - 1], part.size, next + part.offset);
      if (sums_.back().count > 0) error = std::max(error, kernels.largest(sums_.back(), part.size));
    }
    system_.statistics().rhs_evaluations += stages;
    return error / system_.unit();
  }

 private:
  [[nodiscard]] Combination combination(const std::vector<double>& weights) const {
    Combination sum;
    for (std::size_t i = 0; i < weights.size(); ++i) {
      if (weights[i] != 0) sum.add(weights[i], rates_[i].data());
    }
    return sum;
  }

  System& system_;
  std::vector<double> times_;
  Buffer argument_;
  std::vector<Buffer> rates_;
  std::vector<Pass> sweeps_;
  // The later stages' arguments, then the result, then the error.
  std::vector<Combination> per_unit_step_, sums_;
};

}  // namespace

std::unique_ptr<Stepper> make_explicit_stepper(System& system, const Tableau& tableau) {
  return std::make_unique<ExplicitStepper>(system, tableau);
}

}  // namespace shortpulse::detail
