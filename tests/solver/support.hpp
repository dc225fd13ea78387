// What the solver's tests share: the named cases, the reference data, and PDE residuals.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <shortpulse/shortpulse.hpp>

namespace shortpulse::test {

using Complex = std::complex<double>;

/// The exact solutions, under the names that reference/independent/ uses.
const std::map<std::string, Solution>& solutions();
inline const Solution& named(const std::string& name) { return solutions().at(name); }

using Row = std::map<std::string, std::string>;
std::vector<Row> reference_rows(const std::string& file);

/// height (1 - 2 x^2) exp(-x^2), in the first component.
Components hat_at(double height, double x);
Pulse hat(double height, Interval on = {-7, 7}, const char* name = "sp");

/// With RK4 at the usual step, as the paper's runs are.
inline Method paper_method(const char* scheme, int degree = 2, Flux flux = {}) {
  return {.scheme = scheme, .degree = degree, .integrator = Integrator::rk4, .flux = flux};
}
Snapshot solved(const Problem& problem, const Method& method, double end);
/// A solution on equal cells, with exact boundary data.
Problem problem_of(const Solution& solution, double left, double right, std::size_t cells);
/// The names of the paper's schemes that pass `test`.
std::vector<std::string> schemes_that(const std::function<bool(const Scheme&)>& test);
/// A case that `scheme` can solve, and its exact solution in the mesh's coordinate.
std::pair<Problem, Solution> example_for(const Scheme& scheme, std::size_t cells);
/// Cells whose widths vary at random by a factor of up to four.
Mesh irregular_mesh(double left, double right, std::size_t cells, unsigned seed);

using Function = std::function<Complex(double y, double s)>;
/// Derivatives by central differences of sixth order.
Function d_y(const Function& f);
Function d_s(const Function& f);
Function field_of(const Solution& solution, std::size_t field);

/// How far the solution, through its own x(y, s), is from its equation in x and t.
double residual_in_x(const Solution& solution, double y, double s);
/// How far it is from the CD system or the sine-Gordon equations, and from x_y = rho, x_s = -cW/2.
double residual_in_y(const Solution& solution, double y, double s);

/// A test's name may hold only letters, digits and underscores.
std::string as_identifier(std::string text);

}  // namespace shortpulse::test
