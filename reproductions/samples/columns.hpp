// Which column of a table is what.
#pragma once

#include <map>
#include <shortpulse/equation.hpp>

#include "samples/rows.hpp"

namespace shortpulse::harness {

/// What a case says about its file's columns.
struct ColumnChoice {
  /// From a role to a heading, or to a number from 1. If empty, the roles are read from the header.
  std::map<std::string, std::string> named{};
  bool has_carrier = false;  ///< whether a column may be an envelope's intensity
};

/// x, and for each field u: u, u_re, u_im, u_abs, u_intensity and u_arg.
Names column_roles(const Equation& equation);

bool names_a_column(const Names& headings, const Equation& equation, const ColumnChoice& choice);

/// From each role to its column, counted from 0. Whatever is inferred is added to `notes`. Throws
/// InputError, with the columns found and the line to add, unless they give x and every field.
std::map<std::string, std::size_t> locate_columns(Rows& rows, const Equation& equation,
                                                  const ColumnChoice& choice, Names& notes);

}  // namespace shortpulse::harness
