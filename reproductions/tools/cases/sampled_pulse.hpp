// From `initial.file` or [laser] to the pulse of a case. Each function throws InputError.
#pragma once

#include "tools/cases/user_case.hpp"

namespace shortpulse::harness {

bool wants_cleaning(const UserCase& read);

/// Reads `initial.file`, which lies in `folder`. The run keeps the chosen columns as a plain file,
/// which its copy of the case then names.
Samples read_sample_file(UserCase& read, const std::filesystem::path& folder);

/// Fills in the case's `samples`, scaled, cleaned and modulated as it says. Each thing that is done
/// to them goes into its notes.
void read_samples(UserCase& read, const Constants& constants, const std::filesystem::path& folder);

/// Places them for the case's accuracy.
void place_samples(UserCase& read);

}  // namespace shortpulse::harness
