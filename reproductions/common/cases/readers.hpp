// The parts of read_case(), in the order in which they are read. A reader of further keys puts its
// own parts between them.
#pragma once

#include "common/cases/case.hpp"

namespace shortpulse::harness {

/// Refuses unknown keys, and reads the title, the equation, the scheme and the probes. `more_keys`
/// are dotted, and are left to the caller. Returns the parameters.
Constants open_case(Case& read, Value document, const Names& more_keys = {});
void read_scheme(Case& read);
/// Whether a case that is not yet read leaves the choice of scheme and cells to the program.
bool leaves_method_open(const Value& document);

/// An accuracy, or else the cells, the degree and the integrator; and the scheme's own keys.
void read_method(Case& read, const Constants& constants, double usual_accuracy = default_accuracy);

/// Adds a warning if its weights cannot have its order.
Tableau read_tableau(const Value& given, const Constants& constants, Names& warnings);

/// A key that gives times, and how many of its units make t = 1.
struct TimeKey {
  const Value* value = nullptr;
  double unit = 1;
};
/// Without a key for the outputs, they are the start and the end.
void read_times(Case& read, const Constants& constants, TimeKey end, TimeKey outputs);
/// From time.end and time.outputs.
void read_times(Case& read, const Constants& constants);

/// Has the library check all that has been read, and refuses the key that it names.
void check_request(const Case& read);

const Names& solution_names();
Solution read_solution(const Value& initial, const Equation& equation, const Constants& constants);
bool is_manufactured(const Value& document);
/// For a case that has its scheme, its end and its domain.
Solution read_manufactured(const Case& read, const Constants& constants);
/// Once the domain is known, gives the case the edges of its mesh.grading, if it has one.
void apply_grading(Case& read);
/// Reads the exact solution that [initial] names, and the domain or periods on which it is solved.
void use_solution(Case& read, Constants constants);

/// Reads the domain or the edges of a user's pulse. One that `has_range` of its own needs none,
/// even if it is periodic.
void read_pulse_domain(Case& read, const Constants& constants, bool has_range = false);

/// What a message advises if a pulse's scale makes no sense, or it is not zero at the right end.
struct Remedies {
  std::string scale, right_end;
};
/// Has the library place `pulse` in `domain`, and takes over its flaws, bar the one of the fit.
/// Refuses a pulse whose scale makes no sense.
void place(Case& read, const Pulse& pulse, const DataFlaw& fit, Interval domain,
           const Remedies& remedies, double noise = 0);
/// Fits the formulas of [initial] for the case's accuracy, and places them.
void place_formula(Case& read, const Constants& constants);

}  // namespace shortpulse::harness
