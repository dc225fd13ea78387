// Which column of a table is what.
#pragma once

#include <map>
#include <shortpulse/equation.hpp>

#include "tools/samples/headings.hpp"
#include "tools/samples/rows.hpp"

namespace shortpulse::harness {

/// What a case says about its file's columns.
struct ColumnChoice {
  /// From a role to a heading, or to a number from 1. If empty, the roles are read from the header.
  std::map<std::string, std::string> named{};
  bool has_carrier = false;  ///< whether a column may be an envelope's intensity
  bool is_answer = false;    ///< whether it is another solver's, whose columns no case can name
};

struct FoundColumn {
  std::size_t index = 0;  ///< counted from 0
  Heading heading{};
};
using Columns = std::map<std::string, FoundColumn>;  ///< by role

bool names_a_column(const Names& headings, const Equation& equation, const ColumnChoice& choice);

/// Whatever is inferred or left out is added to `notes`. Throws InputError, with the columns found
/// and the line to add, unless they give x and every field, and leave no doubt.
Columns locate_columns(Rows& rows, const Equation& equation, const ColumnChoice& choice,
                       Names& notes, Names& warnings);

}  // namespace shortpulse::harness
