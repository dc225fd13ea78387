#pragma once

// The public interface, bar the helpers in fourier.hpp and parallel.hpp; docs/library.md is its
// guide.
#include <shortpulse/capabilities.hpp>
#include <shortpulse/comparison.hpp>
#include <shortpulse/equation.hpp>
#include <shortpulse/exact.hpp>
#include <shortpulse/exceptions.hpp>
#include <shortpulse/field.hpp>
#include <shortpulse/fold.hpp>
#include <shortpulse/laboratory.hpp>
#include <shortpulse/mesh.hpp>
#include <shortpulse/method.hpp>
#include <shortpulse/norms.hpp>
#include <shortpulse/plain.hpp>
#include <shortpulse/problem.hpp>
#include <shortpulse/pulse.hpp>
#include <shortpulse/records.hpp>
#include <shortpulse/scattering.hpp>
#include <shortpulse/simulation.hpp>
#include <shortpulse/snapshot.hpp>
#include <shortpulse/solve.hpp>
#include <shortpulse/threads.hpp>
#include <shortpulse/waveform.hpp>
