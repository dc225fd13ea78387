// The parts of read_case(), in the order in which they are read.
#pragma once

#include "common/cases/case.hpp"

namespace shortpulse::harness {

/// The equation and the scheme. `folder` is that of the case file.
void read_scheme(Case& read, const std::filesystem::path& folder);
/// Refuses a fibre's D, gamma, power or energy, with its conversion.
void refuse_fibre_keys(const Value& document, const Constants& constants);
/// An accuracy, or else the cells, the degree and the integrator.
void read_resolution(Case& read, const Constants& constants);
void read_scheme_options(Case& read, const Constants& constants);

/// Refuses `key`, which makes the case periodic, unless the scheme takes such problems.
void require_periodic_scheme(const Case& read, const Value& key);

const Names& solution_names();

Solution read_solution(const Value& initial, const Equation& equation, const Constants& constants);

/// An end that the case leaves to the program is NaN.
struct Domain {
  Interval ends{NAN, NAN};
  std::optional<Mesh> edges{};
};

/// Reads mesh.domain or mesh.edges.
Domain read_domain(Case& read, const Constants& constants);

/// Reads the exact solution that [initial] names, and the domain or periods on which it is solved.
void use_solution(Case& read, Constants constants);

/// Reads the user's own pulse, and chooses those ends of the domain that the case leaves open.
/// Refuses a pulse whose scale makes no sense, and notes what is doubtful about the others.
void use_pulse(Case& read, const Constants& constants, const std::filesystem::path& folder);

/// The pulse of `initial.file` or of [laser], scaled, cleaned and modulated as the case says. Each
/// thing that is done to the samples goes into the case's notes, and their uncertainty into its
/// flaws.
Pulse read_samples(Case& read, const Constants& constants, const std::filesystem::path& folder,
                   Interval domain);

}  // namespace shortpulse::harness
