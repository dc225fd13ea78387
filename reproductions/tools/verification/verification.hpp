// Answers measured against a truth that is good enough for them, and judged.
#pragma once

#include <shortpulse/comparison.hpp>

#include "tools/verification/truth.hpp"

namespace shortpulse::harness {

/// What the command line asks for.
struct Demands {
  std::vector<double> sizes{};  ///< for each file; if empty, one over its rows
  std::optional<double> order{}, within{};
};

/// One file at one time.
struct Measured {
  std::size_t file = 0;
  const Slice* profile = nullptr;
  double size = 0;
  Comparison comparison{};
  std::optional<double> order{};
  std::string missing{};  ///< what it leaves out, if anything
};

struct Verification {
  /// `given` must outlive this. Throws InputError if the demands cannot be judged.
  Verification(const UserCase& asked, const std::vector<Answer>& given, const Demands& demands);

  const std::vector<Answer>& answers;
  std::optional<Truth> truth{};
  std::vector<Measured> rows{};  ///< by file, and then by time
  Names failures{}, warnings{}, hints{};
};

}  // namespace shortpulse::harness
