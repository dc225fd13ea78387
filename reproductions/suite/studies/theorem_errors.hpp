// The errors that the paper's theorems and lemmas bound, beyond those of the fields and of rho.
#pragma once

#include <shortpulse/norms.hpp>

namespace shortpulse::harness {

/// "u_y", and "v_y" if there is a v, in the norms that `measure` takes.
Errors slope_errors(const Snapshot& now, const Solution& exact,
                    const std::function<Errors(const Snapshot&, const Solution&)>& measure);

/// The left side of Lemma 2.4, and of Lemma 2.6, over the right side without its constant. Both are
/// for the first component, on equal cells.
struct LemmaRatios {
  double of_values = 0;
  double of_slopes = 0;
};
LemmaRatios lemma_ratios(const Snapshot& now, const Solution& exact);

}  // namespace shortpulse::harness
