#include <cmath>
#include <functional>
#include <list>
#include <mutex>
#include <shortpulse/fourier.hpp>
#include <unsupported/Eigen/FFT>

#include "dg/core/require.hpp"

namespace shortpulse {
namespace {

/// Plans cost more than a transform, and threads are short-lived, so they borrow them from a pool.
/// Eigen has none for fewer than two values.
void with_plans(std::size_t size, const std::function<void(Eigen::FFT<double>&)>& work) {
  detail::require(size > 0, "a Fourier transform needs one value or more");
  static std::mutex mutex;
  static std::list<Eigen::FFT<double>> pool;
  std::list<Eigen::FFT<double>> borrowed;
  std::unique_lock lock(mutex);
  if (pool.empty()) pool.emplace_back();
  borrowed.splice(borrowed.begin(), pool, pool.begin());
  lock.unlock();
  work(borrowed.front());
  lock.lock();
  pool.splice(pool.begin(), borrowed);
}

}  // namespace

Signal spectrum_of(const Signal& signal) {
  if (signal.size() == 1) return signal;
  Signal spectrum;
  with_plans(signal.size(), [&](auto& plans) { plans.fwd(spectrum, signal); });
  return spectrum;
}

Signal spectrum_of(const std::vector<double>& signal) {
  if (signal.size() == 1) return {signal.front()};
  Signal spectrum;
  with_plans(signal.size(), [&](auto& plans) { plans.fwd(spectrum, signal); });
  return spectrum;
}

Signal signal_of(const Signal& spectrum) {
  if (spectrum.size() == 1) return spectrum;
  Signal signal;
  with_plans(spectrum.size(), [&](auto& plans) { plans.inv(signal, spectrum); });
  return signal;
}

std::vector<double> real_signal_of(const Signal& spectrum) {
  if (spectrum.size() == 1) return {spectrum.front().real()};
  std::vector<double> signal;
  with_plans(spectrum.size(), [&](auto& plans) { plans.inv(signal, spectrum); });
  return signal;
}

double cycles_of(std::size_t k, std::size_t size) {
  return static_cast<double>(k) / static_cast<double>(size) - (2 * k < size ? 0 : 1);
}

double fade(double share) { return std::erfc(9 * (0.5 - share)) / 2; }

}  // namespace shortpulse
