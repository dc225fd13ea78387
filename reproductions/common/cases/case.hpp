// A case, read and checked: an equation, its data, a method and the times. docs/usage.md describes
// the keys.
#pragma once

#include <shortpulse/scattering.hpp>
#include <shortpulse/solve.hpp>

#include "common/cases/document.hpp"

namespace shortpulse::harness {

inline constexpr double default_accuracy = 1e-6;

/// Its `times` are the output times and the end.
struct Case : SolveRequest {
  Value document{};  ///< as given, with the defaults filled in
  std::string title{};
  Equation equation{};

  std::string initial_key = "initial";  ///< of the table that gives the data at t = 0
  std::optional<Solution> exact{};      ///< as a function of the mesh's coordinate
  std::optional<Pulse> pulse{};         ///< if there is no exact solution
  Interval given_domain{NAN, NAN};      ///< of a pulse; an end that was left open is NaN
  bool has_chosen_domain = false;       ///< whether the left end was chosen to hold the radiation

  double end = 0;
  std::vector<double> outputs{};  ///< increasing
  Names warnings{};
  Names notes{};  ///< what the user should be told about how the case was read
  std::map<std::string, std::string>
      unused{};  ///< the keys that were dropped, each with the reason

  [[nodiscard]] const Value& initial() const { return document.at(initial_key); }
  /// On that many equal cells, unless the case gives edges. With 0, the mesh is the places at which
  /// the data must be looked at.
  [[nodiscard]] Problem problem_on(std::size_t count) const {
    return pulse ? problem_for(*pulse, *this, count) : problem_for(*exact, *this, count);
  }
  [[nodiscard]] CheckedSolve solver(SolveState from = {}) const;
  [[nodiscard]] const Scheme& scheme() const { return shortpulse::scheme(method.scheme); }
  [[nodiscard]] Route route() const { return scheme().route_for(equation); }
  [[nodiscard]] bool is_periodic() const { return periodic || route() == Route::direct; }
  [[nodiscard]] bool has_source() const { return exact && exact->source; }
  /// The error that the case cares about, even if it gives cells.
  [[nodiscard]] double level() const { return accuracy.value_or(default_accuracy); }
  /// By how much its results may differ on another processor, where it may choose other steps.
  [[nodiscard]] double scatter() const { return accuracy.value_or(0) / 20; }
};

/// A case whose data are an exact solution or formulas. Throws InputError.
Case read_case(Value document);

/// The same case without its scheme and resolution, and with this accuracy.
Value with_accuracy(Value document, double accuracy);

/// Throws InputError for what shows only when the data are evaluated, or the work is counted.
void require_runnable(const Case& to_run);
/// Refuses `key`, or else the mesh, if it asks for more of something than the limit.
void require_within(const Case& to_run, const char* key, double count, double limit,
                    std::string_view what);
/// The cells of the case; if they are yet to be chosen, the fewest that a pulse ever has.
inline std::size_t least_cells(const Case& to_run) { return to_run.cells > 0 ? to_run.cells : 8; }

/// The scattering data at t = 0, of data with that much `noise` beyond their flaws. Throws
/// InputError for a case that has none.
Scattering scattering_of(const Case& asked, double noise = 0);

/// The order of the first of Butcher's conditions, up to order 4, that it breaks and should meet.
std::optional<int> broken_order(const Tableau& tableau);

/// Whether the case names a scheme that works in x, and so is periodic.
bool names_direct_scheme(const Value& document);

Names equation_names();
Names all_scheme_names();
/// Of all the schemes.
Names parameter_names();

}  // namespace shortpulse::harness
