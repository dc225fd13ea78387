// The one way in which a command gives the notes and warnings of its runs.
#pragma once

#include "common/io/text.hpp"

namespace shortpulse::harness {

struct Remarks {
  std::string run{};  ///< which of the command's runs they are about
  Names notes{};
  Names warnings{};
};

/// Says each note and warning once, with the runs that have it, unless all do.
void tell(const std::vector<Remarks>& runs);

}  // namespace shortpulse::harness
