// A file that another solver wrote, in the equation's own units.
#pragma once

#include "tools/cases/user_case.hpp"

namespace shortpulse::harness {

/// Its rows at one time, in their order.
struct Slice {
  double time = 0;
  std::vector<double> x{};
  Matrix components{};
};

struct Answer {
  std::string file{};
  std::vector<Slice> profiles{};  ///< in order of time
  Names notes{};
};

/// Throws InputError, with the file and the line.
Answer read_answer(const std::string& file, const UserCase& asked);

}  // namespace shortpulse::harness
