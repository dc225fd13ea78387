// A case file, read and checked: all that one run needs. docs/usage.md describes the keys.
#pragma once

#include <shortpulse/scattering.hpp>
#include <shortpulse/solve.hpp>

#include "common/cases/document.hpp"
#include "tools/laboratory/laboratory.hpp"
#include "tools/samples/cleaning.hpp"

namespace shortpulse::harness {

inline constexpr double default_accuracy = 1e-6;

/// A measurement, before and after its cleaning.
struct Trace {
  Samples measured{};
  Samples clean{};
  Cleaning cleaning{};
};

/// Its `times` are the output times and the end.
struct Case : SolveRequest {
  Value document{};  ///< as given, with the defaults filled in
  std::string title{};
  Equation equation{};

  std::optional<Solution> exact{};  ///< as a function of the mesh's coordinate
  std::optional<Pulse> pulse{};     ///< if there is no exact solution
  double peak = 0;                  ///< of the pulse
  bool has_chosen_domain = false;   ///< whether the program chose the left end
  std::optional<Trace> trace{};
  double noise = 0;       ///< that was cleaned from the trace, in the units of u
  double kept_noise = 0;  ///< that cleaning has left
  /// How far the pulse that is solved may be from the one that was measured.
  double data_uncertainty = 0;
  std::optional<Laboratory> laboratory{};
  std::string samples{};  ///< the pulse's file as plain CSV, if it has one
  Names warnings{};
  Names notes{};  ///< what the user should be told about how the case was read

  double end = 0;
  std::vector<double> outputs{};  ///< increasing
  std::size_t points = 0;         ///< for each cell in solution.csv; 0 for the default
  bool animation = false;
  bool check_solitons = false;
  double checkpoint_seconds = 0;
  /// Reads the case again with the first release's default scheme, if that is another.
  std::function<Case()> with_first_default{};

  /// The table that gives the data at t = 0.
  [[nodiscard]] const Value& initial() const {
    return document.at(document.has("initial") ? "initial" : "laser");
  }
  /// On that many equal cells, unless the case gives edges. With 0, the mesh is the places at which
  /// the data must be looked at.
  [[nodiscard]] Problem problem_on(std::size_t count) const {
    return pulse ? problem_for(*pulse, *this, count) : problem_for(*exact, *this, count);
  }
  [[nodiscard]] CheckedSolve solver(SolveState from = {}) const;
  /// The scattering data at t = 0. Throws InputError for a case that has none.
  [[nodiscard]] Scattering scattering() const;
  [[nodiscard]] const Scheme& scheme() const { return shortpulse::scheme(method.scheme); }
  [[nodiscard]] Route route() const { return scheme().route_for(equation); }
  [[nodiscard]] bool is_periodic() const { return periodic || route() == Route::direct; }
  [[nodiscard]] std::size_t points_per_cell(std::size_t count) const;
  /// Puts the settings that meet the accuracy into the document, in place of the wish for it.
  void settle(const SolveState& plan);
  /// Equal for cases that ask for the same run, however they were written.
  [[nodiscard]] std::string fingerprint() const;
};

/// The names under which a run keeps its copies of the case and of the samples.
inline constexpr const char* resolved_name = "resolved.toml";
inline constexpr const char* resolved_samples_name = "resolved-samples.csv";

/// Throws InputError. A file of samples is looked for relative to `folder`.
Case read_case(Value document, const std::filesystem::path& folder = {});

/// The same case without its scheme and resolution, and with this accuracy.
Value with_accuracy(Value document, double accuracy);

/// Also throws InputError for what shows only when the data are evaluated, or the output counted.
void require_runnable(const Case& to_run);

/// A case file with the command line's KEY=VALUE settings applied.
struct CaseSource {
  Value document;
  std::filesystem::path folder;

  CaseSource(const std::filesystem::path& file, const Names& settings);
};

/// Whether the case names a scheme that works in x, and so is periodic.
bool names_direct_scheme(const Value& document);

Names equation_names();
Names all_scheme_names();
const Names& integrator_names();

}  // namespace shortpulse::harness
