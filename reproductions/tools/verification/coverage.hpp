// Whether a slice is one whole profile: no less, and no more.
#pragma once

#include "tools/verification/verification.hpp"

namespace shortpulse::harness {

/// What a file leaves out of the truth, in words; none if it leaves out nothing that matters.
struct Missing {
  std::string words{};
  bool is_gross = false;  ///< whether it is a large part of the pulse
};
Missing missing_from(const Verification& verified, const Measured& row);

/// Throws InputError if the rows are those of several times or meshes, one after the other.
void require_one_profile(const Verification& verified, const Measured& row);

/// As "x = 1 to 2", in the terms of the file.
std::string place_in_words(const Verification& verified, const Measured& row, Interval places);

}  // namespace shortpulse::harness
