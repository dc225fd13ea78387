// Reads the studies and references of any release as if they were today's, so that the suite need
// know no other form. Each function adds to `notes` what it found out of date, and throws
// InputError for what cannot be read.
#pragma once

#include "suite/references/acceptances.hpp"
#include "suite/references/references.hpp"

namespace shortpulse::harness {

/// Without the key `added`, which told older references apart until release 1.3.0.
Value study_today(Value document);

/// The folder whose printed values and known differences hold for the study.
fs::path paper_reference(const Study& study, const fs::path& reference);
std::vector<KnownDifference> differences_today(const Study& study, const fs::path& reference,
                                               Names& notes);

/// The study must have been performed. It gains the measurements that only its release stored.
Stored stored_today(Study& study, const fs::path& reference, Names& notes);

/// As Acceptances::other_owner, for a log that does not say where the study's file was.
std::optional<std::string> earlier_owner(Study study, const Acceptances& log,
                                         const fs::path& reference);

/// The two shell commands that bring a folder of the program's own studies up to date.
std::string upgrade_commands(const fs::path& reference);

}  // namespace shortpulse::harness
