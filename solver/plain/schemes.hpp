// The paper's schemes as it writes them, each in a file of its own. docs/schemes.md defines the
// notation. Where the paper has rho and u, these have r and q, which serve all of its equations.
#pragma once

#include <shortpulse/plain.hpp>

namespace shortpulse::detail::paper {

using plain::Function;
using plain::Rates;
using plain::Space;
using plain::State;
using plain::Traces;

Rates e0(const Space& space, const State& now);
Rates h0(const Space& space, const State& now);
Rates h0_dissipative(const Space& space, const State& now);
Rates h0_integration(const Space& space, const State& now);
Rates h1(const Space& space, const State& now);
Rates h1_central(const Space& space, const State& now);
Rates integration(const Space& space, const State& now);
Rates sg(const Space& space, const State& now);
Rates sg_integration(const Space& space, const State& now);
Rates sg_projected(const Space& space, const State& now);

double e0_step(const Space& space, const State& now);
double h0_dissipative_step(const Space& space, const State& now);

}  // namespace shortpulse::detail::paper
