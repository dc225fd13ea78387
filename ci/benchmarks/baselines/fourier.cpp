// In Fourier space u_t = u / (ik) + (ik / 6) F(u^3). The linear part is solved exactly.
#include <fftw3.h>

#include <algorithm>
#include <boost/align/aligned_allocator.hpp>
#include <complex>
#include <numbers>

#include "baselines/baselines.hpp"

namespace baselines {
namespace {

using Complex = std::complex<double>;
template <class Number>
using Aligned = std::vector<Number, boost::alignment::aligned_allocator<Number, 64>>;

fftw_complex* raw(Aligned<Complex>& modes) { return reinterpret_cast<fftw_complex*>(modes.data()); }

}  // namespace

struct Fourier::Work {
  double box;
  Aligned<double> values;
  Aligned<Complex> stage, cubed;
  fftw_plan forward, backward;

  Work(int points, double length)
      : box(length),
        values(points),
        stage(points / 2 + 1),
        cubed(points / 2 + 1),
        forward(fftw_plan_dft_r2c_1d(points, values.data(), raw(cubed),
                                     FFTW_MEASURE | FFTW_DESTROY_INPUT)),
        backward(fftw_plan_dft_c2r_1d(points, raw(stage), values.data(), FFTW_MEASURE)) {}

  void cube_stage() {
    fftw_execute(backward);
    for (double& u : values) u = u * u * u;
    fftw_execute(forward);
  }
};

Fourier::Fourier(int points, double box) : work_(std::make_unique<Work>(points, box)) {}

Fourier::~Fourier() {
  fftw_destroy_plan(work_->forward);
  fftw_destroy_plan(work_->backward);
}

std::vector<double> Fourier::solve(const std::vector<double>& samples, double end, int steps) {
  Work& work = *work_;
  const std::size_t count = work.stage.size();
  const double step = end / steps;
  const auto points = static_cast<double>(samples.size());
  std::ranges::copy(samples, work.values.begin());
  fftw_execute(work.forward);

  // The mean and the Nyquist mode stay zero.
  Aligned<Complex> u(count);
  Aligned<Complex> turn(count);  // over half a step
  Aligned<Complex> sum(count);
  Aligned<double> gain(count);
  for (std::size_t i = 1; i + 1 < count; ++i) {
    const double k = 2 * std::numbers::pi * static_cast<double>(i) / work.box;
    u[i] = work.cubed[i] / points;
    turn[i] = std::polar(1.0, -step / (2 * k));
    gain[i] = step * k / (6 * points);
  }
  Complex* __restrict const stage = work.stage.data();
  const Complex* __restrict const cubed = work.cubed.data();
  const auto after_cubing = [&](const auto& update) {
    work.cube_stage();
#ifndef __clang__
#pragma GCC ivdep
#endif
    for (std::size_t i = 0; i < count; ++i) {
      update(i, Complex(-gain[i] * cubed[i].imag(), gain[i] * cubed[i].real()));
    }
  };
  std::ranges::copy(u, stage);
  for (int n = 0; n < steps; ++n) {
    after_cubing([&](std::size_t i, Complex rate) {
      const Complex turned = turn[i] * rate;
      u[i] *= turn[i];
      sum[i] = u[i] + turned * (1.0 / 6);
      stage[i] = u[i] + turned * 0.5;
    });
    after_cubing([&](std::size_t i, Complex rate) {
      sum[i] += rate * (1.0 / 3);
      stage[i] = u[i] + rate * 0.5;
    });
    after_cubing([&](std::size_t i, Complex rate) {
      sum[i] += rate * (1.0 / 3);
      stage[i] = turn[i] * (u[i] + rate);
    });
    after_cubing([&](std::size_t i, Complex rate) {
      stage[i] = u[i] = turn[i] * sum[i] + rate * (1.0 / 6);
    });
  }
  fftw_execute(work.backward);
  return {work.values.begin(), work.values.end()};
}

}  // namespace baselines
