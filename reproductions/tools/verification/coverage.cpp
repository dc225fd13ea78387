#include <algorithm>

#include "common/io/failure.hpp"
#include "tools/verification/verification.hpp"

namespace shortpulse::harness {
namespace {

/// The first row of each pass over the domain. Rows in no order at all make one pass.
std::vector<std::size_t> passes_in(const std::vector<double>& places) {
  constexpr std::size_t fewest_rows = 8;
  const auto [low, high] = std::ranges::minmax(places);
  const double half = (high - low) / 2;
  std::vector<std::size_t> starts{0};
  for (std::size_t i = 1; i <= places.size(); ++i) {
    if (i < places.size() && std::abs(places[i] - places[i - 1]) <= half) continue;
    const std::size_t start = starts.back();
    if (i - start < fewest_rows || std::abs(places[i - 1] - places[start]) <= half) return {0};
    if (i < places.size()) starts.push_back(i);
  }
  return starts;
}

std::string in_x(const Verification& verified, const Measured& row, Interval x) {
  const auto& laboratory = verified.truth().problem().laboratory;
  if (!laboratory)
    return x.left == x.right ? fmt::format("x = {:.5g}", x.left)
                             : fmt::format("x = {:.5g} to {:.5g}", x.left, x.right);
  const std::string last = fmt::format("{:.5g} fs", laboratory->time_fs(x.left, row.time));
  return x.left == x.right
             ? last
             : fmt::format("{:.5g} to {}", laboratory->time_fs(x.right, row.time), last);
}

Missing in_words(const Verification& verified, const Measured& row, const Omission& left_out,
                 bool is_gross) {
  const std::string where = in_x(verified, row, left_out.x);
  if (left_out.kind == Omission::Kind::gap) {
    return {
        fmt::format("{} skips {} from {}, which is missing by up to {:.1e}; write more rows there",
                    verified.name_of(row), left_out.has_loop ? "a loop" : "a part of the pulse",
                    where, left_out.size),
        is_gross};
  }
  const bool may_be_meant = verified.truth().problem().has_chosen_domain &&
                            left_out.kind == Omission::Kind::left_end && !is_gross;
  return {
      fmt::format(
          "{} holds only a part of the pulse: {} is missing, where the field reaches {:.1e}{}{}",
          verified.name_of(row), where, left_out.size, left_out.has_loop ? " and has a loop" : "",
          may_be_meant ? ". If your solver's domain ends there, give it in the case as mesh.domain"
                       : ""),
      is_gross};
}

}  // namespace

std::string place_in_words(const Verification& verified, const Measured& row, Interval places) {
  if (!verified.demands.sampling.at_y) return in_x(verified, row, places);
  return fmt::format("y = {:.5g}", places.left) +
         (places.left == places.right ? "" : fmt::format(" to {:.5g}", places.right));
}

Missing missing_from(const Verification& verified, const Measured& row) {
  const Truth& truth = verified.truth();
  const Demands& demands = verified.demands;
  const Snapshot& now = truth.at(row.time);
  const Interval wanted = truth.wanted(row.time);
  const double peak = peak_of(now);
  const auto [left, right] = std::ranges::minmax(row.slice->places);
  const Interval span =
      demands.sampling.at_y ? wanted : Interval{now.x(wanted.left), now.x(wanted.right)};
  if (!now.periodic &&
      (left > std::max(span.left, span.right) || right < std::min(span.left, span.right))) {
    return {fmt::format("{} lies outside the profile, and misses all of it: its rows are from {}, "
                        "and the profile is from {}",
                        verified.name_of(row), place_in_words(verified, row, {left, right}),
                        place_in_words(verified, row, span)),
            true};
  }
  // Rows that are far from the curve have no place on it, so nothing can be said of their gaps.
  if (!demands.sampling.at_y &&
      row.distance() > std::max(10 * noticeable_share * peak, demands.within.value_or(0)))
    return {};
  const double negligible =
      std::max({demands.within.value_or(noticeable_share * peak), 2 * truth.uncertainty(),
                row.is_finest && demands.within ? 0 : 2 * row.distance()});
  const auto left_out = omission(now, row.comparison.labels, wanted, negligible);
  return left_out
             ? in_words(verified, row, *left_out, left_out->size > 10 * noticeable_share * peak)
             : Missing();
}

// Passes are no fault in themselves: a DG code may write the first node of every cell, then the
// second, and a rerun may repeat its rows.
void require_one_profile(const Verification& verified, const Measured& row) {
  const Slice& slice = *row.slice;
  std::vector<std::size_t> starts = passes_in(slice.places);
  if (starts.size() < 2) return;
  const std::string where =
      fmt::format("{}, line {}: {} starts again", row.answer->file, slice.lines[starts[1]],
                  verified.demands.sampling.at_y ? "y" : "x");
  starts.push_back(slice.places.size());
  std::vector<double> counts;
  std::vector<double> distances;
  for (std::size_t i = 0; i + 1 < starts.size(); ++i) {
    counts.push_back(static_cast<double>(starts[i + 1] - starts[i]));
    distances.push_back(std::ranges::max(
        std::span(row.comparison.distances).subspan(starts[i], starts[i + 1] - starts[i])));
  }
  const double noticeable = noticeable_share * peak_of(verified.truth().at(row.time));
  const bool is_one_grid = slice.places[starts[1]] == slice.places.front();
  const bool fails =
      row.distance() > verified.demands.within.value_or(is_one_grid ? 0 : noticeable);
  if (!row.answer->has_times && fails && (is_one_grid || row.distance() > noticeable) &&
      10 * distances.back() < row.distance())
    throw InputError(
        "{}, and there is no column t. If the blocks are times, write a row for each t and x, "
        "under a header that opens with t. If they are runs, keep only the last",
        where);
  if (verified.demands.order && verified.demands.sizes.empty() &&
      std::ranges::max(counts) > 1.2 * std::ranges::min(counts))
    throw InputError(
        "{}, with another number of rows, so the file has no one size. Write each run to a file of "
        "its own, or give --sizes",
        where);
}

}  // namespace shortpulse::harness
