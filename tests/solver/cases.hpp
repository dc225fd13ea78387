// What the solver's tests share: the named cases, and the reference data.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <shortpulse/dg.hpp>

namespace shortpulse::test {

using Complex = std::complex<double>;

/// The exact solutions, under the names that reference/independent/ uses.
const std::map<std::string, Solution>& solutions();
inline const Solution& named(const std::string& name) { return solutions().at(name); }

using Row = std::map<std::string, std::string>;
std::vector<Row> reference_rows(const std::string& file);

/// With RK4 at the usual step, as the paper's runs are.
inline Method paper_method(const char* scheme, int degree = 2, Flux flux = {}) {
  return {.scheme = scheme, .degree = degree, .integrator = Integrator::rk4, .flux = flux};
}
Snapshot end_of(Simulation run, double end);
/// A solution on equal cells, with exact boundary data.
Problem problem_of(const Solution& solution, double left, double right, std::size_t cells);
/// The names of the paper's schemes that pass `test`.
std::vector<std::string> schemes_that(const std::function<bool(const Scheme&)>& test);
/// A case that `scheme` can solve, and its exact solution in the mesh's coordinate.
std::pair<Problem, Solution> example_for(const Scheme& scheme, std::size_t cells);
/// Cells whose widths vary at random by a factor of up to four.
Mesh irregular_mesh(double left, double right, std::size_t cells, unsigned seed);

/// A test's name may hold only letters, digits and underscores.
std::string as_identifier(std::string text);

}  // namespace shortpulse::test
