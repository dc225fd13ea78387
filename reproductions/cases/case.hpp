// A case file, read and checked: all that one run needs. docs/usage.md describes the keys.
#pragma once

#include <shortpulse/exact.hpp>
#include <shortpulse/method.hpp>

#include "cases/document.hpp"

namespace shortpulse::harness {

/// A flaw in the user's own data, which no refinement can mend.
struct Doubt {
  double size = 0;
  std::string cause;
};

struct Case {
  Value document{};  ///< as given, with the defaults filled in
  std::string title{};
  Equation equation{};
  Method method{};

  std::function<Problem(std::size_t cells)> problem_on{};
  std::size_t cells = 0;            ///< 0 while it is still to be chosen for `accuracy`
  std::optional<Solution> exact{};  ///< as a function of the mesh's coordinate
  std::string samples{};            ///< the pulse's file as plain CSV, if it has one
  std::vector<Doubt> doubts{};
  Names notes{};  ///< what the user should be told about how the case was read

  double end = 0;
  std::vector<double> outputs{};  ///< increasing
  std::optional<double> accuracy{};
  std::vector<double> probes{};
  std::size_t points = 0;  ///< for each cell in solution.csv; 0 for the default
  bool animation = false;
  double checkpoint_seconds = 0;

  [[nodiscard]] Problem problem() const { return problem_on(cells); }
  [[nodiscard]] Route route() const { return scheme(method.scheme).route; }
  [[nodiscard]] std::size_t points_per_cell() const;
  /// The output times, and the end.
  [[nodiscard]] std::vector<double> stops() const;
  /// Replaces the wish for an accuracy by the settings that meet it.
  void settle(std::size_t chosen_cells, int degree, double tolerance);
  /// Equal for cases that ask for the same run, however they were written.
  [[nodiscard]] std::string fingerprint() const;
};

/// The name under which a run keeps its copy of the samples.
inline constexpr const char* resolved_samples_name = "resolved-samples.csv";

/// Throws InputError. A file of samples is looked for relative to `folder`.
Case read_case(Value document, const std::filesystem::path& folder = {});

/// Also throws InputError for what shows only when the data are evaluated, or the output counted.
void require_runnable(const Case& to_run);

/// A case file with the command line's KEY=VALUE settings applied.
struct CaseSource {
  Value document;
  std::filesystem::path folder;

  CaseSource(const std::filesystem::path& file, const Names& settings);
};

Names equation_names();
Names scheme_names();
const Names& integrator_names();

}  // namespace shortpulse::harness
