// The usual mistakes in a file that fails: its digits, its columns, its grid, how it is to be read,
// and its time.
#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <numeric>

#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "tools/verification/answer.hpp"
#include "tools/verification/digits.hpp"
#include "tools/verification/verification.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t most_rows = 1000;
/// A mistake must account for all but this share of the distance.
constexpr double unexplained_share = 0.05;
constexpr double longest_step = 0.5;

/// With the farthest row, so that it is as far as the whole.
Slice thinned(const Measured& row) {
  const Slice& whole = *row.slice;
  Slice few{row.time, {}, Matrix(whole.columns.size())};
  for (std::size_t i = 0; i < whole.places.size(); ++i) {
    if (i % (1 + whole.places.size() / most_rows) != 0 &&
        (row.comparison.distances[i] < row.distance() || few.places.size() > 2 * most_rows))
      continue;
    few.places.push_back(whole.places[i]);
    few.lines.push_back(whole.lines[i]);
    for (std::size_t a = 0; a < few.columns.size(); ++a)
      few.columns[a].push_back(whole.columns[a][i]);
  }
  return few;
}

struct Misfit {
  double largest = 0;
  double sum_of_squares = 0;
};

/// A change may move the rows of a tail beyond the profile's end, which is not held against it.
Misfit fit_of(const Snapshot& truth, Slice rows, double shift = 0) {
  stop_if_requested();
  for (double& x : rows.places) x += shift;
  const Comparison found = deviation_from(truth, rows, HUGE_VAL);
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
  const std::vector<double>& u = rows.columns.front();
  const std::size_t top = std::ranges::max_element(u) - u.begin();
  Point crest{.q = {-HUGE_VAL}};
  for (std::size_t cell = 0; cell < truth.mesh().cells(); ++cell) {
    for (int i = -8; i <= 8; ++i) {
      if (const Point point = truth.at(cell, i / 8.0); point.q[0] > crest.q[0]) crest = point;
    }
  }
  const double reach = std::max(2 * std::abs(rows.places[std::min(top + 1, u.size() - 1)] -
                                             rows.places[top == 0 ? 0 : top - 1]),
                                0.2);
  const auto cost = [&](double shift) { return fit_of(truth, rows, shift).sum_of_squares; };
  const double guess = crest.x - rows.places[top];
  return std::min(least_between(guess - reach, guess + reach, cost),
                  least_between(-reach, reach, cost),
                  [&](double a, double b) { return cost(a) < cost(b); });
}

class Diagnosis {
 public:
  Diagnosis(const Verification& verified, const Measured& row)
      : verified_(verified),
        row_(row),
        truth_(verified.truth()),
        now_(truth_.at(row.time)),
        sampling_(verified.demands.sampling),
        names_(row.answer->names),
        rows_(sampling_.averages ? row.rows() : thinned(row)) {}

  /// The cheaper searches come first, and the first that finds anything ends the search.
  Names hints() {
    if (row_.distance() <= truth_margin * truth_.uncertainty()) return {};
    for (const auto search :
         {&Diagnosis::try_digits, &Diagnosis::try_ghost_rows, &Diagnosis::try_columns,
          &Diagnosis::try_other_readings, &Diagnosis::try_moves}) {
      (this->*search)();
      if (!found_.empty()) break;
    }
    std::ranges::sort(found_);
    Names hints;
    for (const auto& [distance, hint] : found_) {
      if (distance <= 2 * found_.front().first + 1e-3 * row_.distance()) hints.push_back(hint);
    }
    return hints;
  }

 private:
  [[nodiscard]] bool is_along_curve() const { return !sampling_.at_y && !sampling_.averages; }
  [[nodiscard]] double distance_of(const Slice& rows) const {
    return is_along_curve() ? fit_of(now_, rows).largest
                            : deviation(truth_, rows, names_, sampling_).distance;
  }

  void consider(double distance, const std::string& how) {
    // Rows that hold no pulse would fit well wherever there is none.
    const auto [low, high] = std::ranges::minmax(rows_.columns.front());
    if (distance < unexplained_share * std::min(row_.distance(), high - low))
      found_.emplace_back(distance,
                          fmt::format("{} would fit far better {}, at a distance of about {:.1e}",
                                      verified_.name_of(row_), how, distance));
  }

  /// The rounding of a place counts by the slope there.
  void try_digits() {
    if (row_.answer->is_converted) return;
    std::vector<double> values = rows_.places;
    for (const std::vector<double>& column : rows_.columns)
      values.insert(values.end(), column.begin(), column.end());
    const Rounding rounding(values);
    const Comparison found = deviation(truth_, rows_, names_, sampling_);
    double unexplained = 0;
    for (std::size_t i = 0; i < rows_.places.size(); ++i) {
      const Point point = now_.at(found.labels[i]);
      const double slope = now_.equation.largest_modulus(point.q_y);
      const double steepness = sampling_.at_y ? std::max({slope, std::abs(point.rho), 1.0})
                                              : slope / (std::hypot(slope, point.rho) + 1e-300);
      double square = 0;
      for (const std::vector<double>& column : rows_.columns)
        square += std::pow(rounding.of(column[i]), 2);
      unexplained = std::max(unexplained, found.distances[i] - std::sqrt(square) -
                                              steepness * rounding.of(rows_.places[i]));
    }
    if (unexplained < unexplained_share * row_.distance())
      found_.emplace_back(0, fmt::format("the numbers in {} {}, and their rounding accounts for "
                                         "its distance; write 17 digits, in double precision",
                                         row_.answer->file, rounding.in_words()));
  }

  void try_ghost_rows() {
    const Inside inside(truth_, *row_.slice, sampling_.at_y);
    double others = -1;
    std::size_t outside = 0;
    for (std::size_t i = 0; i < row_.slice->places.size(); ++i) {
      const bool is_inside = inside.holds(row_.slice->places[i]);
      others = is_inside ? std::max(others, row_.comparison.distances[i]) : others;
      outside += is_inside ? 0 : 1;
    }
    if (others >= 0 && others < unexplained_share * row_.distance() &&
        2 * outside < row_.slice->places.size())
      found_.emplace_back(others, fmt::format("{} is far only in {} outside the domain, and the "
                                              "others are within {:.3g}; leave out any ghost rows",
                                              row_.answer->file, counted(outside, "row"), others));
  }

  [[nodiscard]] Slice reversed(Slice rows,
                               const std::function<bool(const std::string&)>& is_chosen) const {
    for (std::size_t a = 0; a < names_.size(); ++a) {
      if (is_chosen(names_[a]))
        std::ranges::transform(rows.columns[a], rows.columns[a].begin(), std::negate());
    }
    return rows;
  }

  /// Each column whose name has `one` changes places with the one that has `other` there.
  void try_swap(const std::string& one, const std::string& other, const std::string& how) {
    Slice rows = rows_;
    for (std::size_t a = 0; a < names_.size(); ++a) {
      const auto twin = std::ranges::find(names_, replace_all(names_[a], one, other));
      if (twin != names_.end()) std::swap(rows.columns[a], rows.columns[twin - names_.begin()]);
    }
    if (rows.columns != rows_.columns) consider(distance_of(rows), how);
  }

  void try_columns() {
    const auto is_field = [](const std::string& name) {
      return name.front() == 'u' || name.front() == 'v';
    };
    consider(distance_of(reversed(rows_, is_field)), "with u reversed");
    if (now_.equation.complex)
      consider(distance_of(
                   reversed(rows_, [](const std::string& name) { return name.ends_with("_im"); })),
               "with the fields' complex conjugates");
    try_swap("_re", "_im", "with its real and imaginary parts swapped");
    try_swap("u", "v", "with u and v swapped");
    if (!is_along_curve()) return;
    const auto& laboratory = truth_.problem().laboratory;
    Slice mirrored = rows_;
    for (double& x : mirrored.places)
      x = -x - (laboratory ? 2 * rows_.time : 0);  // about the group delay
    const std::string place = laboratory ? "time" : "x";
    consider(distance_of(mirrored), fmt::format("with {} reversed", place));
    if (found_.empty())
      consider(distance_of(reversed(mirrored, is_field)),
               fmt::format("with both {} and u reversed", place));
  }

  void try_other_readings() {
    try {
      consider(
          deviation(truth_, row_.rows(), names_, {sampling_.at_y, !sampling_.averages}).distance,
          sampling_.averages ? "as point values, without --averages"
                             : "as cell averages, which --averages says");
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the rows cannot be averages
    }
    if (is_along_curve()) try_stretches();
    if (found_.empty() && truth_.problem().pulse && !now_.periodic) try_periodic();
  }

  void try_stretches() {
    const auto count = static_cast<double>(row_.slice->places.size());
    const double left = std::ranges::min(rows_.places);
    for (const bool has_both_ends : {true, false}) {
      Slice rows = rows_;
      for (double& x : rows.places)
        x = left +
            (x - left) * (has_both_ends ? (count - 1) / count : count / std::max(count - 1, 1.0));
      consider(distance_of(rows),
               has_both_ends ? "if its x were not stretched by N / (N - 1), as when N periodic "
                               "values are written against N points that hold both ends"
                             : "if its x were not shrunk by (N - 1) / N, as when N values that "
                               "hold both ends are written against N periodic points");
    }
  }

  void try_periodic() {
    try {
      CaseSource periodic = verified_.source;
      apply_setting(periodic.document, "mesh.periodic=true");
      const double accuracy = std::clamp(row_.distance() / 1e3, 1e-12, default_accuracy);
      const Truth other(read_problem(periodic, sampling_.at_y), {Answer{.slices = {rows_}}},
                        sampling_.at_y, accuracy);
      consider(deviation(other, rows_, names_, sampling_).distance,
               "as a periodic wave, which mesh.periodic = true says in the case");
    } catch (const InputError&) {       // NOLINT(bugprone-empty-catch): the data cannot be periodic
    } catch (const InvalidArgument&) {  // NOLINT(bugprone-empty-catch)
    } catch (const Breakdown&) {        // NOLINT(bugprone-empty-catch)
    }
  }

  void try_moves() {
    if (!is_along_curve()) return;
    const auto& laboratory = truth_.problem().laboratory;
    const double shift = best_shift(now_, rows_);
    consider(fit_of(now_, rows_, shift).largest,
             laboratory ? fmt::format("shifted in time by {:+.4g} fs",
                                      -shift / laboratory->scales.carrier_per_fs())
                        : fmt::format("shifted in x by {:+.4g}", shift));
    try {
      const double earliest = std::max(rows_.time - longest_step, 0.0);
      const auto truth_at = truth_.from(earliest);
      const auto fit_at = [&](double by) {
        return fit_of(truth_at(std::max(rows_.time + by, earliest)), rows_);
      };
      const double by = least_between(earliest - rows_.time, longest_step,
                                      [&](double tried) { return fit_at(tried).sum_of_squares; });
      consider(fit_at(by).largest,
               fmt::format("at the time t = {}, as if it had taken a step of {:.3g} too {}",
                           time_text(rows_.time + by, rows_.time), std::abs(by),
                           by > 0 ? "many" : "few"));
    } catch (const Breakdown&) {  // NOLINT(bugprone-empty-catch): there is no truth at those times
    }
  }

  const Verification& verified_;
  const Measured& row_;
  const Truth& truth_;
  const Snapshot& now_;
  Sampling sampling_;
  const Names& names_;
  Slice rows_;
  std::vector<std::pair<double, std::string>> found_;  // with the distance that each leaves
};

}  // namespace

Names hints_for(const Verification& verified, const Measured& row) {
  return Diagnosis(verified, row).hints();
}

}  // namespace shortpulse::harness
