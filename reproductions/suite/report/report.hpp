#pragma once

#include "suite/report/verdicts.hpp"

namespace shortpulse::harness {

struct Judged {
  Study study{};
  Verdicts verdicts{};
};

/// results.csv, with a row for each printed cell in the references; or as_run.csv, without repeats.
std::string results_csv(const std::vector<Judged>& studies, Reading reading);

/// Ours over printed for every cell, under both readings; nothing if no study has printed cells.
std::optional<Figure> overview(const std::vector<Judged>& studies);

/// One page that needs no other file. It takes the figures' pictures from `folder`, if drawn.
std::string report_html(const std::vector<Judged>& studies, const fs::path& folder,
                        const fs::path& reference);

}  // namespace shortpulse::harness
