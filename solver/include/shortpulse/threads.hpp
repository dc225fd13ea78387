#pragma once

namespace shortpulse {

/// How many threads the library may keep busy at once, the caller's among them. The default is the
/// number of cores in the process's affinity mask. Call it only while nothing is being solved.
/// Results never depend on it.
void set_threads(int count);

}  // namespace shortpulse
