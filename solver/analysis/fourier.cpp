#include <algorithm>
#include <bit>
#include <cmath>
#include <shortpulse/detail/fourier.hpp>
#include <unsupported/Eigen/FFT>

namespace shortpulse::detail {
namespace {

Eigen::FFT<double>& transformer() {
  thread_local Eigen::FFT<double> plans;
  return plans;
}

}  // namespace

Signal spectrum_of(const Signal& signal) {
  Signal spectrum;
  transformer().fwd(spectrum, signal);
  return spectrum;
}

Signal signal_of(const Signal& spectrum) {
  Signal signal;
  transformer().inv(signal, spectrum);
  return signal;
}

double cycles_of(std::size_t k, std::size_t size) {
  return static_cast<double>(k) / static_cast<double>(size) - (2 * k < size ? 0 : 1);
}

Signal padded(const std::vector<double>& values) {
  Signal signal(values.begin(), values.end());
  signal.resize(std::bit_ceil(2 * values.size()));
  return signal;
}

std::vector<double> envelope_of(Signal spectrum) {
  for (std::size_t k = 1; k < spectrum.size(); ++k) spectrum[k] *= 2 * k < spectrum.size() ? 2 : 0;
  std::vector<double> envelope;
  for (const auto& value : signal_of(spectrum)) envelope.push_back(std::sqrt(std::norm(value)));
  return envelope;
}

double summit_of(const std::vector<double>& values) {
  const auto top = std::ranges::max_element(values);
  if (top == values.begin() || top + 1 == values.end()) return *top;
  return *top + std::pow(top[1] - top[-1], 2) / (8 * (2 * *top - top[1] - top[-1]));
}

double fade(double share) { return std::erfc(9 * (0.5 - share)) / 2; }

}  // namespace shortpulse::detail
