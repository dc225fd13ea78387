// The steps that `reproduce` and `accept` share.
#pragma once

#include "suite/report/verdicts.hpp"
#include "suite/studies/selection.hpp"

namespace shortpulse::harness {

/// Throws InputError.
std::vector<Judged> read_studies(const Selection& selection);

/// Gives the study the printed cells of that folder. If they cannot be read, it fails.
void take_printed(Judged& judged, const fs::path& reference);

/// Performs them, and judges them by theory. One that breaks down fails, and the others still run.
void perform_all(std::vector<Judged>& studies);

/// Says each failure and note of the study, up to a limit for each verdict.
void say_failures(const Judged& judged);

}  // namespace shortpulse::harness
