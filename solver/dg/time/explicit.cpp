// Any explicit Runge-Kutta method. Each slice of the state goes through all stages before the next
// slice starts, so the stage vectors are only as long as a slice, and stay in the cache.
#include <algorithm>
#include <numeric>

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
        rates_(tableau.b.size(), argument_) {
    for (std::size_t i = times_.size(); i < tableau.a.size(); ++i)
      times_.push_back(std::accumulate(tableau.a[i].begin(), tableau.a[i].end(), 0.0));
    for (std::size_t i = 1; i < tableau.a.size(); ++i) add_sum(tableau.a[i]);
    add_sum(tableau.b);
    std::vector<double> error = tableau.embedded_b;
    for (std::size_t i = 0; i < error.size(); ++i) error[i] -= tableau.b[i];
    add_sum(error);
    has_error_ = !error.empty();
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
        combine(start, i - 1, size, argument_.data());
        system_.stage_rate(i, slice, argument_.data(), rates_[i].data());
      }
      combine(start, stages - 1, size, next + offset);
      if (has_error_) error = std::max(error, vectors_.largest(sums_.back(), size));
    }
    system_.statistics.rhs_evaluations += stages;
    return error / system_.unit;
  }

 private:
  /// A sum of many terms takes several combinations, and one of none takes a term of zero.
  void add_sum(const std::vector<double>& weights) {
    per_unit_step_.emplace_back();
    for (std::size_t i = 0; i < weights.size(); ++i) {
      if (weights[i] == 0) continue;
      if (per_unit_step_.back().count == Combination::capacity) per_unit_step_.emplace_back();
      per_unit_step_.back().add(weights[i], rates_[i].data());
    }
    if (per_unit_step_.back().count == 0) per_unit_step_.back().add(0, rates_[0].data());
    starts_.push_back(per_unit_step_.size());
  }

  void combine(const double* base, std::size_t sum, std::size_t size, double* out) const {
    for (std::size_t i = starts_[sum]; i < starts_[sum + 1]; ++i, base = out)
      vectors_.combine(base, sums_[i], size, out);
  }

  Semidiscretisation& system_;
  VectorKernels vectors_;
  std::vector<double> times_;
  Buffer argument_;
  std::vector<Buffer> rates_;
  // The later stages' arguments, then the result, then the error.
  std::vector<Combination> per_unit_step_, sums_;
  std::vector<std::size_t> starts_{0};  // of each sum among those
  bool has_error_ = false;
};

}  // namespace

std::unique_ptr<Stepper> make_explicit_stepper(Semidiscretisation& system, VectorKernels vectors,
                                               const Tableau& tableau) {
  return std::make_unique<ExplicitStepper>(system, vectors, tableau);
}

}  // namespace shortpulse::detail
