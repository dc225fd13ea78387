// Where `reproduce` writes by default.
#pragma once

#include "suite/studies/study.hpp"

namespace shortpulse::harness {

/// out/ for our own studies, and for several at once. One from a file has out/NAME; or out/NAME-2
/// and so on, if a study of that name in another place has taken it. `take` takes it.
fs::path usual_folder(const std::vector<StudyFile>& files, bool take);

}  // namespace shortpulse::harness
