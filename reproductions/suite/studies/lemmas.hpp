// The errors that the paper's lemmas bound.
#pragma once

#include <shortpulse/norms.hpp>

namespace shortpulse::harness {

/// The left side of Lemma 2.4, and of Lemma 2.6, over the right side without its constant. Both are
/// for the first component, on equal cells.
struct LemmaRatios {
  double of_values = 0;
  double of_slopes = 0;
};
LemmaRatios lemma_ratios(const Snapshot& now, const Solution& exact);

}  // namespace shortpulse::harness
