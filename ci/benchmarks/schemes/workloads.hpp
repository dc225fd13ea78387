// The problems that the benchmarks and the cost gate run.
#pragma once

#include <shortpulse/shortpulse.hpp>

#include "plain/space/systems.hpp"

namespace workloads {

using namespace shortpulse;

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
const std::map<std::string, Method>& variants();
/// Their names, and "plain:NAME" for each that has a plain form beside its kernels.
std::vector<std::string> variants_in_both_forms();
Method method_of(const std::string& variant, int degree, const std::string& target);

/// A pulse of `sp` that is carried a long way, as a case file gives it and as a function.
struct LongRun {
  std::string name, formula;
  double (*shape)(double x);
  double left, right, end;
  bool suits_fourier = false;  ///< whether the Fourier baseline can reach an error of 1e-6

  [[nodiscard]] Problem problem() const;
};
const std::vector<LongRun>& long_runs();

/// A run whose domain is left to the program, as a case file gives it and as the library would.
struct OwnRun {
  std::string name, text;
  double (*shape)(double x);
  double half_width, end;
};
const std::vector<OwnRun>& own_runs();

/// One evaluation of a scheme's right-hand side, without its boundary data.
class RightHandSide {
 public:
  RightHandSide(const Problem& problem, const Method& method)
      : system_(detail::make_system(problem, detail::checked_method(problem, method))),
        state_(system_->initial_state()),
        rate_(state_.size()) {}

  const double* operator()() {
    system_->rate(0, state_.data(), rate_.data());
    return rate_.data();
  }

 private:
  std::unique_ptr<detail::System> system_;
  detail::Buffer state_, rate_;
};

}  // namespace workloads
