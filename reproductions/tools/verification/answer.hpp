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

/// Its x holds the labels, and its components the columns that `names` is given. Throws InputError.
Samples parse_labelled(std::string text, const std::string& source, const Equation& equation,
                       Names& names);

/// They differ by no more than a clock does that sums a thousand steps in single precision.
bool same_time(double a, double b);

/// The slice whose time is not the end, but may have been written for it; null if there is none.
const Slice* rounded_end(const Answer& answer, double end);

/// With as few digits as tell it from `other`, and at least six.
std::string time_text(double time, double other);

}  // namespace shortpulse::harness
