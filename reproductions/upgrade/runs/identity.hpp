// Whether stored results are those of a case, in this release's terms or the first one's.
#pragma once

#include "tools/runs/checkpoint.hpp"

namespace shortpulse::harness {

/// The case as it was read when it got one of the `recorded` fingerprints, if it did. The first
/// release took them from toml++'s text, and gave a case that named no scheme another default.
std::optional<UserCase> as_recorded(const UserCase& asked, const Names& recorded);

/// The same for a checkpoint. If toml++ now wraps its lines in another way, the text that it wrote
/// then is still in the folder, and is compared in place of the fingerprint.
std::optional<UserCase> as_checkpointed(const UserCase& asked, const Checkpoint& checkpoint,
                                        const fs::path& folder);

/// Every fingerprint under which the results of `asked` may be stored, the present one first.
Names fingerprints_of(const UserCase& asked);
Names fingerprints_of(const Value& document);

}  // namespace shortpulse::harness
