// The steps that `reproduce` and `accept` share.
#pragma once

#include "suite/claims/claims.hpp"
#include "suite/report/verdicts.hpp"
#include "suite/studies/selection.hpp"
#include "suite/studies/variant.hpp"

namespace shortpulse::harness {

/// Throws InputError.
std::vector<Judged> read_studies(const Selection& selection);

/// Drops the studies that cannot take the variant's scheme, and returns what the user should know.
/// Throws InputError if none is left.
Names apply_variant(const Variant& variant, std::vector<Judged>& studies);

/// Gives the study the printed cells of that folder. If they cannot be read, it fails.
void take_printed(Judged& judged, const fs::path& reference);

/// The claims that a run of these studies decides. Throws InputError.
Claims claims_for(const std::vector<Judged>& studies, const Selection& selection);

/// Performs the studies, judges them by theory, and decides the claims.
void perform_all(std::vector<Judged>& studies, Claims& claims);
/// A reference that is missing or unreadable fails, and is not thrown.
void judge_by_stored(Judged& judged, const fs::path& reference);
/// The study has its printed cells already; `reference` gives the known differences.
void judge_by_paper(Judged& judged, const fs::path& reference);

/// Says what has failed or is not judged, and each note, up to a limit for each verdict.
/// `accepting` is the command that would accept its new values.
void say_verdicts(const Judged& judged, const std::string& accepting = "");

}  // namespace shortpulse::harness
