#pragma once

// The public interface, bar the helpers in fourier.hpp and parallel.hpp; docs/library.md is its
// guide.
#include <shortpulse/comparison.hpp>
#include <shortpulse/dg.hpp>
#include <shortpulse/fold.hpp>
#include <shortpulse/laboratory.hpp>
#include <shortpulse/plain.hpp>
#include <shortpulse/pulse.hpp>
#include <shortpulse/scattering.hpp>
#include <shortpulse/solve.hpp>
#include <shortpulse/threads.hpp>
#include <shortpulse/waveform.hpp>
