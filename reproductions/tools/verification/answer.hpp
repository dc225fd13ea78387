// A file that another solver wrote, in the equation's own units.
#pragma once

#include "tools/cases/user_case.hpp"

namespace shortpulse::harness {

/// What a row stands for.
struct Sampling {
  bool at_y = false;      ///< its place is a label y, and not an x
  bool averages = false;  ///< its values are means over the cell whose centre is that place
};

/// A file's rows at one time, in their order.
struct Slice {
  double time = 0;
  std::vector<double> places{};
  Matrix columns{};
  std::vector<std::size_t> lines{};
};

struct Answer {
  std::string file{};
  /// Of the slices' columns. At x they are the equation's components. At y they are those of the
  /// fields that the file has, and any of rho, x, z and z_tilde.
  Names names{};
  std::vector<Slice> slices{};  ///< in order of time
  bool has_times = false;
  bool is_converted = false;  ///< from physical units
  Names notes{};
};

/// Throws InputError, with the file and the line.
Answer read_answer(const std::string& file, const UserCase& asked, Sampling sampling);

}  // namespace shortpulse::harness
