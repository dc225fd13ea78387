// The numbers that decide a claim about a formula: each is found by putting the formula into its
// equation, or by a short run. A claim names one as "substitution: NAME".
#pragma once

#include <functional>
#include <map>
#include <shortpulse/shortpulse.hpp>

namespace shortpulse::harness {

using Substitution = std::function<double()>;
using SubstitutionTable = std::map<std::string, Substitution>;

const SubstitutionTable& substitutions();

// Its parts, each of which has a file of its own.
SubstitutionTable of_equations();
SubstitutionTable of_schemes();

/// The loop u = 2 sech(y + s), on equal cells with its own data at the ends.
const Solution& one_loop();
Problem loop_problem(double left, double right, std::size_t cells);
Snapshot solved_to(double end, const Problem& problem, const Method& method);

}  // namespace shortpulse::harness
