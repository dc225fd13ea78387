#include "suite/report/verdicts.hpp"

#include "common/io/failure.hpp"

namespace shortpulse::harness {

Names against_theory(const Study& study) {
  Names failures;
  for (const Finding& finding : study.findings) {
    if (finding.fails())
      failures.push_back(fmt::format("expected that {}: {}", finding.promise, finding.evidence));
  }
  for (const Measurement& measured : study.measurements) {
    if (!std::isfinite(measured.value)) failures.push_back(measured.name + " is not finite");
  }
  return failures;
}

Names against_stored(const Study& study, Stored stored, const fs::path& file) {
  Names failures;
  for (const Measurement& measured : study.measurements) {
    const auto row = stored.extract(measured.name);
    const Finding found = row ? equals(row.mapped(), measured)
                              : Finding{.evidence = "its row is missing from " + file.string()};
    if (!found.holds()) failures.push_back(measured.name + ": " + found.evidence);
  }
  for (const auto& [name, value] : stored)
    failures.push_back(fmt::format("{}: an extra row in {}", name, file.string()));
  return failures;
}

Names against_paper(const Study& study, const std::vector<KnownDifference>& entries) {
  std::set<std::string> explained;
  for (const KnownDifference& entry : entries)
    explained.insert(entry.cells.begin(), entry.cells.end());
  Names failures;
  // Any other study has this verdict only if the folder has printed cells for it.
  if (!study.paper.empty() || study.file.origin == StudyFile::Origin::paper) {
    for (const std::string& name : study.unprinted)
      failures.push_back(name + ": this cell is missing from printed/tables.csv");
  }
  for (const PaperCell& cell : study.paper) {
    if (!std::isfinite(cell.printed) || cell.printed <= 0) {
      failures.push_back(fmt::format("{}: {} is printed, which is no error", cell.name(),
                                     quote(cell.printed_text)));
    } else if (!std::isfinite(cell.described + cell.as_run)) {
      failures.push_back(cell.name() + ": the study gives no finite value for this printed cell");
    } else if (needs_entry(cell) && explained.erase(cell.name()) == 0) {
      failures.push_back(
          fmt::format("{}: ours is {:.3e} and {} is printed, which differs by more "
                      "than 10% and has no entry in known_differences.toml",
                      cell.name(), cell.as_run, cell.printed_text));
    }
  }
  for (const std::string& name : explained)
    failures.push_back(name + ": its entry in known_differences.toml no longer applies; remove it");
  return failures;
}

std::string findings_in_words(const Study& study) {
  using enum Finding::Verdict;
  Names parts;
  for (const auto& [verdict, one, many] : {std::tuple{holds, "holds", "hold"},
                                           {fails, "fails", "fail"},
                                           {not_judged, "not judged", "not judged"}}) {
    if (study.count(verdict) > 0) parts.push_back(counted(study.count(verdict), one, many));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace shortpulse::harness
