#include "tools/verification/slips.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <numeric>
#include <shortpulse/comparison.hpp>

#include "common/io/console.hpp"
#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t most_rows = 1000;
constexpr double far_better = 4;
constexpr double longest_step = 0.5;

Slice thinned(const Slice& whole) {
  Slice few{whole.time, {}, Matrix(whole.components.size())};
  for (std::size_t i = 0; i < whole.x.size(); i += 1 + whole.x.size() / most_rows) {
    few.x.push_back(whole.x[i]);
    for (std::size_t a = 0; a < few.components.size(); ++a)
      few.components[a].push_back(whole.components[a][i]);
  }
  return few;
}

struct Misfit {
  double largest = 0;
  double mean_square = 0;
};

/// A change may move the rows of a tail beyond the profile's end, which is not held against it.
Misfit fit_of(const Snapshot& truth, Slice rows, double shift = 0) {
  stop_if_requested();
  const auto [left, right] =
      std::minmax({truth.x(truth.mesh().left()), truth.x(truth.mesh().right())});
  for (double& x : rows.x) x = truth.periodic ? x + shift : std::clamp(x + shift, left, right);
  const Comparison found = compare(truth, rows.x, rows.components);
  return {found.distance, std::inner_product(found.distances.begin(), found.distances.end(),
                                             found.distances.begin(), 0.0)};
}

/// The best of a few even tries, refined between its neighbours.
double least_between(double low, double high, const std::function<double(double)>& cost) {
  constexpr int tries = 8;
  const double step = (high - low) / tries;
  std::pair best{HUGE_VAL, low};
  for (int i = 0; i <= tries; ++i) best = std::min(best, {cost(low + i * step), low + i * step});
  std::uintmax_t most_iterations = 30;
  return boost::math::tools::brent_find_minima(cost, std::max(best.second - step, low),
                                               std::min(best.second + step, high), 24,
                                               most_iterations)
      .first;
}

/// The shift that takes the rows' crest to the true one is near the best, or else no shift is.
double best_shift(const Snapshot& truth, const Slice& rows) {
  const std::vector<double>& u = rows.components.front();
  const std::size_t top = std::ranges::max_element(u) - u.begin();
  Point crest{.q = {-HUGE_VAL}};
  for (std::size_t cell = 0; cell < truth.mesh().cells(); ++cell) {
    for (int i = -8; i <= 8; ++i) {
      if (const Point point = truth.at(cell, i / 8.0); point.q[0] > crest.q[0]) crest = point;
    }
  }
  const double reach = std::max(
      2 * std::abs(rows.x[std::min(top + 1, u.size() - 1)] - rows.x[top == 0 ? 0 : top - 1]), 0.2);
  const auto cost = [&](double shift) { return fit_of(truth, rows, shift).mean_square; };
  const double guess = crest.x - rows.x[top];
  return std::min(least_between(guess - reach, guess + reach, cost),
                  least_between(-reach, reach, cost),
                  [&](double a, double b) { return cost(a) < cost(b); });
}

Slice reversed(Slice rows, bool x, std::size_t first_component, std::size_t stride) {
  const auto reverse = [](std::vector<double>& values) {
    std::ranges::transform(values, values.begin(), std::negate());
  };
  if (x) reverse(rows.x);
  for (std::size_t a = first_component; a < rows.components.size(); a += stride)
    reverse(rows.components[a]);
  return rows;
}

}  // namespace

Names likely_slips(const Truth& truth, const Slice& profile) {
  const Snapshot& now = truth.at(profile.time);
  const Slice rows = thinned(profile);
  const double as_it_is = fit_of(now, rows).largest;
  if (as_it_is <= truth_margin * truth.uncertainty()) return {};
  // Rows that hold no pulse would fit well wherever there is none.
  const auto [low, high] = std::ranges::minmax(rows.components.front());
  Names slips;
  const auto consider = [&](Misfit changed, const std::string& how) {
    if (far_better * changed.largest < std::min(as_it_is, high - low))
      slips.push_back(fmt::format("{}, at a distance of about {:.1e}", how, changed.largest));
  };
  const auto& laboratory = truth.problem().laboratory;
  consider(fit_of(now, reversed(rows, false, 0, 1)), "with u reversed");
  Slice mirrored = reversed(rows, true, max_components, 1);
  for (double& x : mirrored.x) x -= laboratory ? 2 * rows.time : 0;  // about the group delay
  const std::string place = laboratory ? "time" : "x";
  consider(fit_of(now, mirrored), fmt::format("with {} reversed", place));
  if (slips.empty())
    consider(fit_of(now, reversed(mirrored, false, 0, 1)),
             fmt::format("with both {} and u reversed", place));
  if (now.equation.complex)
    consider(fit_of(now, reversed(rows, false, 1, 2)), "with the fields' complex conjugates");
  if (!slips.empty()) return slips;

  const double shift = best_shift(now, rows);
  consider(fit_of(now, rows, shift), laboratory
                                         ? fmt::format("shifted in time by {:+.4g} fs",
                                                       -shift / laboratory->scales.carrier_per_fs())
                                         : fmt::format("shifted in x by {:+.4g}", shift));
  try {
    const double earliest = std::max(rows.time - longest_step, 0.0);
    const auto truth_at = truth.from(earliest);
    const auto fit_at = [&](double by) {
      return fit_of(truth_at(std::max(rows.time + by, earliest)), rows);
    };
    const double by = least_between(earliest - rows.time, longest_step,
                                    [&](double tried) { return fit_at(tried).mean_square; });
    consider(fit_at(by),
             fmt::format("at the time t = {:.6g}, as if it had taken a step of {:.3g} too {}",
                         rows.time + by, std::abs(by), by > 0 ? "many" : "few"));
  } catch (const Breakdown&) {
    return slips;  // there is no truth at those times
  }
  return slips;
}

}  // namespace shortpulse::harness
