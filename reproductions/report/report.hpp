#pragma once

#include "checks/verdicts.hpp"

namespace shortpulse::harness {

struct Judged {
  Study study{};
  Verdicts verdicts{};
};

/// How many printed cells have each verdict, as "12 reproduced, 3 smaller, 0 differ".
std::string tally(std::span<const Judged> studies);

/// results.csv: a row for each printed cell of these studies.
std::string results_csv(const std::vector<Judged>& studies);

/// One page that needs no other file. It takes the figures' pictures from `folder`, if drawn.
std::string report_html(const std::vector<Judged>& studies, const fs::path& folder,
                        const fs::path& reference);

}  // namespace shortpulse::harness
