// Measures the answers, and sets them in order. Nothing here depends on the order of the arguments.
#include "tools/verification/verification.hpp"

#include <algorithm>

#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "tools/verification/answer.hpp"

namespace shortpulse::harness {
namespace {

constexpr double finest_accuracy = 1e-13;
constexpr int most_truths = 4;

/// A time that may have been written for the end is the end, unless the rows fit it far better as
/// it stands.
Measured measured(const Verification& verified, const Answer& answer, const Slice& slice) {
  const Truth& truth = verified.truth();
  const Sampling sampling = verified.demands.sampling;
  stop_if_requested();
  Measured row{&answer, &slice, slice.time, 0, deviation(truth, slice, answer.names, sampling)};
  if (&slice != rounded_end(answer, truth.problem().end)) return row;
  Measured at_end{&answer, &slice, truth.problem().end};
  at_end.comparison = deviation(truth, at_end.rows(), answer.names, sampling);
  return 2 * row.distance() + truth.uncertainty() < at_end.distance() ? row : at_end;
}

/// Counts that differ by a row or two are of one mesh.
bool is_finer(const Measured& row, const Measured& other, const Demands& demands) {
  return row.size * (demands.sizes.empty() ? 1.05 : 1) < other.size;
}

/// The start is no sign that two files are runs of one study, unless it is all that one holds.
void link_rows(std::vector<Measured>& rows, const Demands& demands) {
  std::set<const Answer*> superseded;
  for (Measured& row : rows) {
    for (const Measured& other : rows) {
      if (other.answer == row.answer || !same_time(other.time, row.time) ||
          !is_finer(row, other, demands))
        continue;
      if (other.time > 0 || other.answer->slices.size() == 1) superseded.insert(other.answer);
      const auto rank = [&](const Measured& one) {
        return std::tuple(one.size, std::abs(one.time - row.time), one.distance());
      };
      if (row.coarser == nullptr || rank(other) < rank(*row.coarser)) row.coarser = &other;
    }
  }
  for (Measured& row : rows) row.is_finest = !superseded.contains(row.answer);
}

void measure_all(Verification& verified, const std::vector<Answer>& answers) {
  const Demands& demands = verified.demands;
  std::vector<std::vector<Measured>> files(answers.size());
  for (std::size_t file = 0; file < answers.size(); ++file) {
    for (const Slice& slice : answers[file].slices) {
      Measured& row = files[file].emplace_back(measured(verified, answers[file], slice));
      row.size = !demands.sizes.empty()
                     ? demands.sizes[file]
                     : 1 / static_cast<double>(
                               Inside(verified.truth(), slice, demands.sampling.at_y).count(slice));
    }
  }
  std::ranges::sort(files, {}, [](const std::vector<Measured>& file) {
    return std::tuple(-file.back().size, file.back().time, file.back().answer->file);
  });
  verified.rows.clear();
  for (std::size_t file = 0; file < files.size(); ++file) {
    for (Measured& row : files[file]) verified.rows.emplace_back(std::move(row)).file = file;
  }
  link_rows(verified.rows, demands);
  // Meshes that adapt may each be the finer at some time.
  if (std::ranges::none_of(verified.rows, &Measured::is_finest)) {
    for (Measured& row : verified.rows) row.is_finest = true;
  }
}

/// The least of the files' greatest distances.
double best_distance(const std::vector<Measured>& rows) {
  std::vector<double> greatest(rows.back().file + 1);
  for (const Measured& row : rows)
    greatest[row.file] = std::max(greatest[row.file], row.distance());
  return std::ranges::min(greatest);
}

}  // namespace

Slice Measured::rows() const {
  Slice copy = *slice;
  copy.time = time;
  return copy;
}

Verification::Verification(const CaseSource& from, const UserCase& asked,
                           const std::vector<Answer>& answers, Demands given)
    : source(from), demands(std::move(given)) {
  if (demands.order && answers.size() < 2)
    throw InputError("--order: an order needs two files or more");
  double accuracy = std::clamp(demands.within.value_or(1) / (2 * truth_margin), finest_accuracy,
                               default_accuracy);
  for (int attempt = 1;; ++attempt) {
    held_truth.emplace(asked, answers, demands.sampling.at_y, accuracy);
    measure_all(*this, answers);
    const double uncertainty = truth().uncertainty();
    double needed = best_distance(rows) / truth_margin;
    if (demands.within) needed = std::min(needed, std::abs(worst().distance() - *demands.within));
    if (uncertainty <= needed || !truth().shortfall().empty() || accuracy == finest_accuracy ||
        attempt == most_truths)
      break;
    // A distance that is within the truth's own error says only that the file is better still.
    const bool is_hidden = best_distance(rows) < 2 * uncertainty;
    accuracy = std::max(
        accuracy * std::min(needed / (is_hidden ? 100 : 2) / std::max(accuracy, uncertainty), 0.25),
        finest_accuracy);
  }
  if (truth().uncertainty() > best_distance(rows) / truth_margin) {
    warnings.push_back(fmt::format(
        "the truth is uncertain by {:.1e}, so a distance under {:.1e} is not measured well{}",
        truth().uncertainty(), truth_margin * truth().uncertainty(),
        truth().shortfall().empty() ? "" : ": " + truth().shortfall()));
  }
  for (Measured& row : rows) {
    if (row.coarser != nullptr) row.order = order_of(row, row.coarser->distance(), row.distance());
  }
  judge(*this);
}

const Measured& Verification::worst() const {
  return *std::ranges::max_element(
      rows, {}, [](const Measured& row) { return row.is_finest ? row.distance() : -1; });
}

const Measured& Verification::last() const {
  return *std::ranges::max_element(rows, {}, [](const Measured& row) {
    return std::tuple(row.is_finest, row.time, -row.size, row.distance());
  });
}

std::string Verification::name_of(const Measured& row) const {
  return fmt::format("{} at t = {}", row.answer->file, time_text(row.time, truth().problem().end));
}

bool Verification::is_lost(const Measured& row) const {
  return row.distance() > peak_of(truth().at(row.time)) / 2;
}

std::optional<double> Verification::order_of(const Measured& row, double coarse,
                                             double fine) const {
  if (row.coarser == nullptr || is_lost(row) || is_lost(*row.coarser) ||
      std::min(coarse, fine) <= truth_margin * truth().uncertainty())
    return std::nullopt;
  return std::log(coarse / fine) / std::log(row.coarser->size / row.size);
}

}  // namespace shortpulse::harness
