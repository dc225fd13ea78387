#pragma once

#include <complex>
#include <functional>
#include <shortpulse/problem.hpp>
#include <vector>

namespace shortpulse {

/// A solution known for all (y, s). The factories below throw InvalidArgument for an equation
/// that lacks the solution and for singular parameters; docs/equations.md has their formulas.
struct Solution {
  Equation equation;
  std::function<Point(double y, double s)> at{};
  double period_y = 0;  ///< 0 if it is not periodic
  double period_x = 0;
  std::function<Point(double y, double s)> source{};  ///< that it needs, as a Problem has it
};

using ComplexList = std::vector<std::complex<double>>;

/// One entry for each soliton. Real equations take real entries or conjugate pairs (breathers).
struct Solitons {
  ComplexList p{};
  ComplexList alpha{};
  ComplexList beta{};  ///< only for equations with two fields
  ComplexList d{};     ///< phases; zero if empty
};
/// Where an interaction of coupled solitons is singular, `at` throws InvalidArgument too.
Solution soliton(const Equation& equation, const Solitons& parameters);

struct SineGordonSolitons {
  ComplexList p{};
  ComplexList c{};
  ComplexList c_tilde{};  ///< only for the second angle of the novel coupled equation
  double s0 = 0;
};
Solution sg_soliton(const Equation& equation, const SineGordonSolitons& parameters);

/// The periodic wave of the short pulse equation. It is looped for kappa > 1/sqrt(2).
struct CnWave {
  double kappa = 0;
  double a = 0;
};
Solution cn_wave(const Equation& equation, const CnWave& parameters);

/// It always solves the defocusing CD system, and the equation in (x, t) only if
/// kappa^2 (gamma^2 - 1) = 1.
struct DarkSoliton {
  double kappa = 0;
  double gamma = 0;
  double phi = 0;
};
Solution dark_soliton(const Equation& equation, const DarkSoliton& parameters);

/// A value with its derivatives.
struct Jet {
  double value = 0;
  double y = 0;
  double s = 0;
  double ys = 0;
};
using Smooth = std::function<Jet(double y, double s)>;

/// Any smooth functions, with the source that makes them a solution. On the CD route they are rho
/// and then each real component of q. On the sine-Gordon route they are the angles. x is y at
/// `right`, which must be the right end of the mesh.
Solution manufactured(const Equation& equation, Route route, const std::vector<Smooth>& functions,
                      double right);

/// The same solution as a function of (x, t), as the direct route needs it. Its `at` throws
/// InvalidArgument where it meets a fold.
Solution in_x(const Solution& solution);

/// The problem that takes its initial data, and its data at both ends, from `solution`.
Problem open_problem(const Solution& solution, const Mesh& mesh);
/// The periodic problem that takes its initial data from `solution`.
Problem periodic_problem(const Solution& solution, const Mesh& mesh);

}  // namespace shortpulse
