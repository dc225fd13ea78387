#pragma once

namespace shortpulse {

/// Those in the process's affinity mask.
int allowed_cores() noexcept;

/// How many threads the library may keep busy at once, the caller's among them. The default is
/// allowed_cores(). Call it only while nothing is being solved.
/// Results never depend on it.
void set_threads(int count);

}  // namespace shortpulse
