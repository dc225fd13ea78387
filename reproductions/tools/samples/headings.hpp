// What a column's heading says: a quantity, and its unit.
#pragma once

#include <cstdint>
#include <shortpulse/equation.hpp>

#include "common/io/text.hpp"

namespace shortpulse::harness {

struct Unit {
  enum class Kind : std::uint8_t {
    none,
    unknown,
    time,    ///< its size is in femtoseconds
    length,  ///< in millimetres
    frequency,
    angle,      ///< in radians
    decibels,   ///< in decades of intensity
    linear,     ///< of a signal, on any scale
    amplitude,  ///< in the square root of W/cm^2
    power       ///< in W/cm^2, or 0 if it is not for each area
  };
  Kind kind = Kind::none;
  double size = 0;
  std::string text{};
};

/// A unit as people write it, with or without brackets.
Unit unit_named(std::string_view text);

struct Heading {
  std::string stem{};  ///< its letters and digits, without the unit: "Re(u) [V]" gives reu
  /// One of column_roles(); or "stage", for a distance or time that labels a block of rows;
  /// "spectral", for a wavelength or frequency; "phase?", for what looks like a phase; or nothing.
  std::string role{};
  bool is_spelt = false;  ///< whether it names the role, and does not only suggest it
  Unit unit{};
};

Heading read_heading(const std::string& text, const Equation& equation);

/// x, and for each field u: u, u_re, u_im, u_abs, u_intensity and u_arg.
Names column_roles(const Equation& equation);

}  // namespace shortpulse::harness
