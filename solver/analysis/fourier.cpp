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

double fade(double share) { return std::erfc(9 * (0.5 - share)) / 2; }

}  // namespace shortpulse::detail
