#pragma once

#include <map>
#include <shortpulse/exact.hpp>
#include <shortpulse/snapshot.hpp>
#include <string>

namespace shortpulse {

struct Norms {
  double l2 = 0;
  double linf = 0;
};

/// By quantity: each field ("u", "v"), "rho", "x" and, on the sine-Gordon route, "z" and "z_tilde".
using Errors = std::map<std::string, Norms>;

/// The true L2 and maximum norms over y of the difference from `solution`.
Errors errors(const Snapshot& snapshot, const Solution& solution);

/// The norms of the paper's tables, which sample each cell at xi = -0.9, -0.5, -0.1, 0.3 and 0.7:
/// "linf" is their maximum, and "l2" is `l2_factor` times their root mean square.
Errors paper_errors(const Snapshot& snapshot, const Solution& solution, double l2_factor = 0.5);

using ErrorsInOneNorm = std::map<std::string, double>;

/// The integral over y of the error's size.
ErrorsInOneNorm l1_errors(const Snapshot& snapshot, const Solution& solution);
/// The L2 norm of the error's mean in each cell.
ErrorsInOneNorm mean_errors(const Snapshot& snapshot, const Solution& solution);
/// The largest error at the degree + 1 downwind Radau points of each cell. Waves travel left, so
/// those include its left end.
ErrorsInOneNorm radau_errors(const Snapshot& snapshot, const Solution& solution, int degree);

/// The largest difference in the fields between two runs of one problem. A difference in x counts
/// times the slope, from 1 to 20, unless it is round-off: at a fold, only the curve's position has
/// an accuracy. At each of the `probes` in x, the fields themselves are compared on every branch.
double distance(const Snapshot& coarse, const Snapshot& fine,
                const std::vector<double>& probes = {});

/// A snapshot as a reference for errors(), where there is no exact solution.
Solution as_solution(const Snapshot& snapshot);

}  // namespace shortpulse
