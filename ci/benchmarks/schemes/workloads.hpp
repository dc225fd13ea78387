// The problems that the benchmarks and the cost gate run. This folder is compiled in users'
// projects too, so it needs only the public headers and Google Benchmark.
#pragma once

#include <shortpulse/shortpulse.hpp>
#include <sstream>

namespace workloads {

using namespace shortpulse;

#ifdef SHORTPULSE_USERS_PROJECT
inline constexpr bool is_users_project = true;
#else
inline constexpr bool is_users_project = false;
#endif

template <class... Parts>
std::string joined(const Parts&... parts) {
  std::ostringstream text;
  (text << ... << parts);
  return text.str();
}

/// u = 2 sech(y + s), which the two DG baselines solve too.
Solution loop_soliton();
Problem loop_problem(std::size_t cells);
/// The breather that is smooth for m < 0.383.
/// Its envelope is near y = -s, and falls as exp(-m |y|).
Solution breather(double m);
/// The m of the smooth work-precision diagram.
inline constexpr double smooth_breather = 0.25;

/// The initial data, each value of which is computed only once, so that a time is the solver's.
std::function<Point(double y)> remembered(const Solution& exact);
/// The largest error in u at a fixed x, to first order, for a solution that does not fold.
double error_in_x(const Snapshot& now, const Solution& exact);

/// A problem that the scheme can solve, with one real field or one complex one. On the sine-Gordon
/// route, the novel coupled equation stands in for the complex one.
Problem problem_for(const Method& method, bool two_components, std::size_t cells);

/// Each scheme but collocation under its own name, and h0 with the quotient flux as "h0-quotient".
/// A user's project has its own schemes, and the plain form of one of ours on each of their routes.
const std::map<std::string, Method>& variants();
/// Their names, and "plain:NAME" for each that has a plain form beside its kernels.
std::vector<std::string> variants_in_both_forms();
Method method_of(const std::string& variant, int degree, const std::string& target);

/// Those that a project has added.
std::vector<std::string> added_integrators();
/// Each call takes a step of that integrator, so short that the state stays as it is.
std::function<void()> short_step(Method method, std::size_t cells);
/// A scheme that keeps what the integrator keeps, if that is anything.
Method method_for_integrator(const std::string& name, int degree, const std::string& target);

}  // namespace workloads
