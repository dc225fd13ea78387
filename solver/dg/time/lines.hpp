#pragma once

#include "dg/core/semidiscretisation.hpp"

namespace shortpulse::detail {

/// The method of lines: a system under the integrator of a method that has been checked.
std::unique_ptr<Evolution> make_lines(std::unique_ptr<Semidiscretisation> system,
                                      const Problem& problem, const Method& method);

}  // namespace shortpulse::detail
