// The discrete Fourier transform that waveform() uses, for programs that prepare their own samples.
// It is not part of shortpulse.hpp.
#pragma once

#include <complex>
#include <vector>

namespace shortpulse {

using Signal = std::vector<std::complex<double>>;

/// The sums of signal[j] exp(-2 pi i j k / n). The size should be a power of two. All four
/// throw InvalidArgument for no values.
Signal spectrum_of(const Signal& signal);
Signal spectrum_of(const std::vector<double>& signal);
/// The inverse.
Signal signal_of(const Signal& spectrum);
std::vector<double> real_signal_of(const Signal& spectrum);

/// The frequency of entry k of a spectrum of `size`, in cycles for each sample: from -1/2 to 1/2.
double cycles_of(std::size_t k, std::size_t size);

/// The edge of a window: a smooth step, which is 0 up to 0 and 1 from 1 on, to within 1e-10.
double fade(double share);

}  // namespace shortpulse
