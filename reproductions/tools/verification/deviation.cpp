#include "tools/verification/deviation.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <numbers>
#include <shortpulse/parallel.hpp>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

std::vector<double> distinct(std::vector<double> places, double tolerance = 0) {
  if (!std::ranges::is_sorted(places)) std::ranges::sort(places);
  const auto same = [=](double a, double b) { return b - a <= tolerance; };
  places.erase(std::ranges::unique(places, same).begin(), places.end());
  return places;
}

/// The cell of each row. Centres settle the edges if the cells are equal, or fill the domain.
std::vector<Interval> cells_of(const Slice& slice, Interval domain) {
  const std::vector<double> centres = distinct(slice.places);
  const double usual = (centres.back() - centres.front()) / static_cast<double>(centres.size() - 1);
  std::vector<double> widths(centres.size(), usual);
  const auto differ = [=](double a, double b) { return !(std::abs(b - a - usual) <= usual / 100); };
  if (centres.size() < 2 || std::ranges::adjacent_find(centres, differ) != centres.end()) {
    double edge = domain.left;
    for (std::size_t i = 0; i < centres.size(); ++i) edge += widths[i] = 2 * (centres[i] - edge);
    if (std::ranges::min(widths) <= 0 || std::abs(edge - domain.right) > widths.back() / 100)
      throw InputError(
          "--averages: the rows from line {} on are not the centres of equal cells, or of cells "
          "that fill the domain from {:g} to {:g}; give your solver's domain as mesh.domain",
          slice.lines.front(), domain.left, domain.right);
  }
  std::vector<Interval> cells;
  cells.reserve(slice.places.size());
  for (const double centre : slice.places) {
    const double half = widths[std::ranges::lower_bound(centres, centre) - centres.begin()] / 2;
    cells.push_back({centre - half, centre + half});
  }
  return cells;
}

/// The integral over x of each component, from the right end of the profile to each place.
Matrix integrals_at(const Snapshot& now, const std::vector<double>& places) {
  constexpr int degree = 23;  // the highest that leaves room for an antiderivative
  Snapshot integrals = now;
  for (Field& field : integrals.q) {
    field = Field::project(now.mesh(), degree, [&](double y) {
              return field(y) * now.rho(y);
            }).antiderivative(0);
  }
  integrals.periodic = false;
  const Interval span{now.x(now.mesh().left()), now.x(now.mesh().right())};
  const double period = span.right - span.left;
  // So that each place has a branch.
  const double inset = 1e-14 * (std::abs(span.left) + std::abs(span.right));
  std::vector<double> periods(places.size());
  std::vector<double> inside(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    periods[i] = now.periodic ? std::floor((places[i] - span.left) / period) : 0;
    inside[i] = std::clamp(places[i] - periods[i] * period, span.left + inset, span.right - inset);
  }
  const std::vector<double> rising = distinct(inside);
  std::vector<Components> found(rising.size(), {NAN});
  integrals.branches(rising, [&](std::size_t i, const Point& point) { found[i] = point.q; });
  Matrix values(now.q.size(), std::vector<double>(places.size()));
  for (std::size_t a = 0; a < values.size(); ++a) {
    const double over_a_period = -integrals.q[a](now.mesh().left());
    for (std::size_t i = 0; i < places.size(); ++i)
      values[a][i] = found[std::ranges::lower_bound(rising, inside[i]) - rising.begin()][a] +
                     periods[i] * over_a_period;
  }
  return values;
}

Matrix errors_of_means_in_x(const Truth& truth, const Slice& slice) {
  const Snapshot& now = truth.at(slice.time);
  if (now.is_folded())
    throw InputError(
        "--averages: the truth is folded at t = {:g}, and so has no means over x; "
        "write the cells' centres in y, and add --at y",
        slice.time);
  std::vector<double> edges;
  for (const Interval cell : cells_of(slice, truth.given()))
    edges.insert(edges.end(), {cell.left, cell.right});
  const Matrix integrals = integrals_at(now, edges);
  Matrix errors = slice.columns;
  for (std::size_t a = 0; a < errors.size(); ++a) {
    for (std::size_t i = 0; i < slice.places.size(); ++i)
      errors[a][i] -=
          (integrals[a][2 * i + 1] - integrals[a][2 * i]) / (edges[2 * i + 1] - edges[2 * i]);
  }
  return errors;
}

Matrix errors_in_y(const Truth& truth, const Slice& slice, const Names& names, bool averages) {
  constexpr std::size_t batch = 4096;
  using Gauss = boost::math::quadrature::gauss<double, 20>;
  std::vector<std::function<double(double, const Point&)>> error_of;
  error_of.reserve(names.size());
  for (const std::string& name : names)
    error_of.push_back(error_in(name, truth.problem().equation));
  const std::size_t rows = slice.places.size();
  const std::vector<Interval> cells =
      averages ? cells_of(slice, truth.domain(slice.time, true)) : std::vector<Interval>();
  Matrix errors(names.size(), std::vector<double>(rows));
  const auto add = [&](std::size_t row, double offset, double weight) {
    const Point point = truth.at(slice.places[row] + offset, slice.time);
    for (std::size_t a = 0; a < names.size(); ++a)
      errors[a][row] += weight * error_of[a](slice.columns[a][row], point);
  };
  parallel_for((rows + batch - 1) / batch, [&](std::size_t part) {
    for (std::size_t i = part * batch; i < std::min((part + 1) * batch, rows); ++i) {
      if (!averages) add(i, 0, 1);
      for (std::size_t n = 0; averages && n < Gauss::abscissa().size(); ++n) {
        for (const double side : {-0.5, 0.5})
          add(i, side * (cells[i].right - cells[i].left) * Gauss::abscissa()[n],
              Gauss::weights()[n] / 2);
      }
    }
  });
  return errors;
}

/// The two parts of a complex field are one quantity.
Comparison summed_up(const Matrix& errors, const Slice& slice, const Names& names,
                     const Equation& equation, double period) {
  Comparison found{std::vector<double>(slice.places.size()), slice.places};
  for (std::size_t a = 0; a < names.size(); ++a) {
    const bool is_complex = names[a].ends_with("_re");
    const std::string quantity = is_complex ? names[a].substr(0, names[a].size() - 3) : names[a];
    std::vector<double> moduli = errors[a];
    a += is_complex ? 1 : 0;
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      moduli[i] = is_complex ? std::hypot(moduli[i], errors[a][i]) : std::abs(moduli[i]);
      if (!std::isfinite(moduli[i]))
        throw Failure("the truth has no finite {} for line {}", quantity, slice.lines[i]);
      found.distances[i] = std::max(found.distances[i], moduli[i]);
    }
    const Norms norms = found.field_errors[quantity] = sampled_norms(slice.places, moduli, period);
    if (std::ranges::count(equation.fields, quantity) == 0) continue;
    const Norms before = found.errors.value_or(Norms());
    found.errors = {std::hypot(before.l2, norms.l2), std::max(before.linf, norms.linf)};
  }
  found.distance = std::ranges::max(found.distances);
  return found;
}

}  // namespace

std::function<double(double, const Point&)> error_in(const std::string& name,
                                                     const Equation& equation) {
  if (name == "rho") return [](double value, const Point& point) { return value - point.rho; };
  if (name == "x") return [](double value, const Point& point) { return value - point.x; };
  if (name.starts_with('z')) {
    return
        [a = name == "z" ? 0 : 1, turn = 2 * std::numbers::pi / equation.c](
            double value, const Point& point) { return std::remainder(value - point.z[a], turn); };
  }
  const Names components = equation.component_names();
  return [a = std::ranges::find(components, name) - components.begin()](
             double value, const Point& point) { return value - point.q[a]; };
}

Comparison deviation_from(const Snapshot& now, const Slice& slice, double faint) {
  const Point left = now.at(now.mesh().left());
  const Point right = now.at(now.mesh().right());
  const auto is_faint = [&](const Point& end) {
    return !now.periodic && left.x < right.x && now.equation.largest_modulus(end.q) <= faint;
  };
  const double least = is_faint(left) ? left.x : -HUGE_VAL;
  const double most = is_faint(right) ? right.x : HUGE_VAL;
  Comparison found = compare(now, slice.places, slice.columns);
  for (std::size_t i = 0; i < slice.places.size(); ++i) {
    if (slice.places[i] >= least && slice.places[i] <= most) continue;
    double square = 0;
    for (const std::vector<double>& column : slice.columns) square += column[i] * column[i];
    found.distances[i] = std::min(found.distances[i], std::sqrt(square));
  }
  found.distance = std::ranges::max(found.distances);
  return found;
}

Comparison deviation(const Truth& truth, const Slice& slice, const Names& names,
                     Sampling sampling) {
  const Snapshot& now = truth.at(slice.time);
  if (!sampling.at_y && !sampling.averages) return deviation_from(now, slice, truth.faint());
  const Interval domain = truth.domain(slice.time, sampling.at_y);
  const double period = now.periodic ? domain.right - domain.left : 0;
  Comparison found = summed_up(sampling.at_y ? errors_in_y(truth, slice, names, sampling.averages)
                                             : errors_of_means_in_x(truth, slice),
                               slice, names, now.equation, period);
  if (!sampling.at_y) found.labels = compare(now, slice.places, slice.columns).labels;
  for (double& y : found.labels) {
    y -= now.periodic
             ? now.mesh().length() * std::floor((y - now.mesh().left()) / now.mesh().length())
             : 0;
    y = std::clamp(y, now.mesh().left(), now.mesh().right());
  }
  return found;
}

Inside::Inside(const Truth& truth, const Slice& slice, bool at_y)
    : domain_(truth.domain(slice.time, at_y)),
      slack_((domain_.right - domain_.left) / static_cast<double>(slice.places.size()) / 4),
      is_periodic_(truth.at(slice.time).periodic) {}

std::size_t Inside::count(const Slice& slice) const {
  std::vector<double> places = slice.places;
  if (!is_periodic_) {
    std::erase_if(places, [&](double place) { return !holds(place); });
    return std::max<std::size_t>(distinct(std::move(places)).size(), 1);
  }
  // A ghost row meets its twin only to the digits written.
  const double period = domain_.right - domain_.left;
  const double tolerance = std::min(1e-4 * period, slack_ / 25);
  for (double& place : places) place = std::remainder(place - domain_.left, period);
  places = distinct(std::move(places), tolerance);
  return places.size() -
         (places.size() > 1 && places.front() + period - places.back() <= tolerance ? 1 : 0);
}

double peak_of(const Snapshot& now) {
  double peak = 0;
  for (std::size_t cell = 0; cell < now.mesh().cells(); ++cell) {
    for (const double xi : {-1.0, -0.5, 0.0, 0.5})
      peak = std::max(peak, now.equation.largest_modulus(now.at(cell, xi).q));
  }
  return peak;
}

}  // namespace shortpulse::harness
