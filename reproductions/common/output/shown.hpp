// What a plot shows of a field: its value if it is real, and its modulus if it is complex.
#pragma once

#include <shortpulse/equation.hpp>

namespace shortpulse::harness {

inline double shown_value(const Equation& equation, const Components& q, std::size_t field) {
  return equation.complex ? equation.modulus(q, field) : q[field];
}

inline std::string shown_name(const Equation& equation, std::size_t field) {
  return equation.complex ? "|" + equation.fields[field] + "|" : equation.fields[field];
}

}  // namespace shortpulse::harness
