// A case file, read and checked: all that one run needs. docs/usage.md describes the keys.
#pragma once

#include <cmath>
#include <optional>
#include <shortpulse/exact.hpp>
#include <shortpulse/method.hpp>
#include <shortpulse/pulse.hpp>

#include "cases/document.hpp"
#include "cases/laboratory.hpp"
#include "samples/cleaning.hpp"

namespace shortpulse::harness {

inline constexpr double default_accuracy = 1e-6;

struct Interval {
  double left = 0;
  double right = 0;
};

/// A flaw in the user's own data, which no refinement can mend.
struct Doubt {
  double size = 0;
  std::string cause;
  bool alters = false;  ///< whether it changes the pulse, which is told even when it is slight
};

/// A measurement, before and after its cleaning.
struct Trace {
  Samples measured{};
  Samples clean{};
  Cleaning cleaning{};
};

struct Case {
  Value document{};  ///< as given, with the defaults filled in
  std::string title{};
  Equation equation{};
  Method method{};

  Interval domain{};
  std::optional<Mesh> edges{};
  std::size_t cells = 0;            ///< 0 while it is still to be chosen for `accuracy`
  std::optional<Solution> exact{};  ///< as a function of the mesh's coordinate
  std::optional<Pulse> pulse{};     ///< if there is no exact solution
  double peak = 0;                  ///< of the fields at t = 0
  bool has_chosen_domain = false;   ///< whether the program chose the left end
  std::optional<Trace> trace{};
  double noise = 0;  ///< that was cleaned from the trace, in the units of u
  std::optional<Laboratory> laboratory{};
  std::string samples{};  ///< the pulse's file as plain CSV, if it has one
  std::vector<Doubt> doubts{};
  Names notes{};  ///< what the user should be told about how the case was read

  double end = 0;
  std::vector<double> outputs{};  ///< increasing
  std::optional<double> accuracy{};
  std::vector<double> probes{};
  std::size_t points = 0;  ///< for each cell in solution.csv; 0 for the default
  bool animation = false;
  bool check_solitons = false;
  double checkpoint_seconds = 0;
  /// Reads the case again with the first release's default scheme, if that is another.
  std::function<Case()> with_first_default{};

  /// The table that gives the data at t = 0.
  [[nodiscard]] const Value& initial() const {
    return document.at(document.has("initial") ? "initial" : "laser");
  }
  [[nodiscard]] Problem problem() const { return problem_on(cells); }
  /// On that many equal cells, unless the case gives edges. With 0, the mesh is the places at which
  /// the data must be looked at.
  [[nodiscard]] Problem problem_on(std::size_t count) const;
  [[nodiscard]] Problem problem_of(const Pulse& other, std::size_t count) const;
  [[nodiscard]] Route route() const { return scheme(method.scheme).route_for(equation); }
  /// Whether the scheme chooses its own cells as it goes.
  [[nodiscard]] bool adapts_mesh() const {
    return scheme(method.scheme).marches && !method.fixed_mesh;
  }
  [[nodiscard]] double doubt() const;
  [[nodiscard]] std::size_t points_per_cell(std::size_t count) const;
  /// The output times, and the end.
  [[nodiscard]] std::vector<double> stops() const;
  /// Replaces the wish for an accuracy by the settings that meet it.
  void settle(std::size_t chosen_cells, int degree, double tolerance);
  /// Equal for cases that ask for the same run, however they were written.
  [[nodiscard]] std::string fingerprint() const;
};

/// The names under which a run keeps its copies of the case and of the samples.
inline constexpr const char* resolved_name = "resolved.toml";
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
Names all_scheme_names();
const Names& integrator_names();

}  // namespace shortpulse::harness
