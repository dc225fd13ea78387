#include "baselines/soliton_run.hpp"

namespace baselines {

SolitonRun::SolitonRun(int cells, int degree)
    : cells_(cells), width_((right_end - left_end) / cells) {
  const Rule rule(degree + 6);
  const std::size_t modes = degree + 1;
  std::vector<double> projector;
  for (std::size_t n = 0; n < rule.nodes.size(); ++n) {
    for (int i = 0; i <= degree; ++i) projector.push_back(rule.projector(n, i));
  }
  state_.resize(2 * modes * cells);
  for (int j = 0; j < cells; ++j) {
    double* const cell = &state_[2 * modes * j];
    for (std::size_t n = 0; n < rule.nodes.size(); ++n) {
      const double y = left_end + width_ * (j + (1 + rule.nodes[n]) / 2);
      const double u = exact_u(y, 0);
      const double omega = -u * std::tanh(y);
      for (std::size_t i = 0; i < modes; ++i) {
        cell[i] += projector[n * modes + i] * (1 - u * u / 2);
        cell[modes + i] += projector[n * modes + i] * omega;
      }
    }
  }
}

void SolitonRun::run_to(double end) {
  const int steps = static_cast<int>(std::ceil(end / (0.1 * width_) - 1e-9));
  const double step = end / steps;
  const std::size_t size = state_.size();
  std::vector<double> storage(5 * size);
  double* __restrict const y = state_.data();
  double* __restrict const stage = storage.data();
  const auto k = [&](std::size_t i) { return storage.data() + i * size; };
  const auto shift = [&](double by, const double* __restrict slope) {
    for (std::size_t i = 0; i < size; ++i) stage[i] = y[i] + by * slope[i];
    return stage;
  };
  double at_start = exact_u(right_end, 0);
  for (int n = 0; n < steps; ++n) {
    const double halfway = exact_u(right_end, (n + 0.5) * step);
    const double at_end = exact_u(right_end, (n + 1) * step);
    rate(at_start, y, k(1));
    rate(halfway, shift(step / 2, k(1)), k(2));
    rate(halfway, shift(step / 2, k(2)), k(3));
    rate(at_end, shift(step, k(3)), k(4));
    for (std::size_t i = 0; i < size; ++i) {
      y[i] += step / 6 * (k(1)[i] + 2 * (k(2)[i] + k(3)[i]) + k(4)[i]);
    }
    at_start = at_end;
  }
  time_ = end;
}

double SolitonRun::error() {
  const std::vector<double> u = recovered(exact_u(right_end, time_));
  const int modes = static_cast<int>(u.size()) / cells_;
  const Rule rule(2 * modes + 2);
  double sum = 0;
  for (int j = 0; j < cells_; ++j) {
    for (std::size_t n = 0; n < rule.nodes.size(); ++n) {
      double miss = -exact_u(left_end + width_ * (j + (1 + rule.nodes[n]) / 2), time_);
      for (int i = 0; i < modes; ++i) miss += u[j * modes + i] * rule.basis(n, i);
      sum += width_ / 2 * rule.weights[n] * miss * miss;
    }
  }
  return std::sqrt(sum);
}

}  // namespace baselines
