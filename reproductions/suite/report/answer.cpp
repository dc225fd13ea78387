#include "suite/report/answer.hpp"

#include <algorithm>

#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

bool has(const Claim& claim, Reading reading, Outcome outcome) {
  return claim.outcome(reading) == name_of(outcome);
}

std::string theorems_in_words(const Claims& claims) {
  std::map<std::string, bool> holds;
  Names places;
  for (const Claim& claim : claims.taken) {
    if (claim.role != "theorem") continue;
    if (holds.emplace(claim.place, true).second) places.push_back(claim.place);
    holds[claim.place] = holds[claim.place] && has(claim, Reading::described, Outcome::holds);
  }
  Names failing = places;
  std::erase_if(failing, [&](const std::string& place) { return holds.at(place); });
  std::erase_if(places, [&](const std::string& place) { return !holds.at(place); });
  if (failing.empty() && places.empty()) return "";
  if (failing.empty())
    return fmt::format(
        "What the paper proves holds in our tests, for the schemes that it describes: {}.",
        fmt::join(places, ", "));
  return fmt::format("Of what the paper proves, these do not hold in our tests: {}.{}{}{}",
                     fmt::join(failing, ", "),
                     places.empty() ? "" : " These do: ", fmt::join(places, ", "),
                     places.empty() ? "" : ".");
}

std::string claims_in_words(const Claims& claims) {
  const auto count = [&](Outcome outcome) {
    return std::ranges::count_if(
        claims.taken, [&](const Claim& claim) { return has(claim, Reading::described, outcome); });
  };
  if (claims.taken.empty()) return "";
  const std::string which =
      claims.taken.size() == claims.total
          ? fmt::format("Of the {} statements that we take from the paper", claims.total)
          : fmt::format(
                "These studies decide {} of the {} statements that we take from the paper. Of "
                "those",
                claims.taken.size(), claims.total);
  return fmt::format("{}, {} hold as described, {} hold in part, {} fail, and {} are open.", which,
                     count(Outcome::holds), count(Outcome::partly), count(Outcome::fails),
                     count(Outcome::open));
}

std::vector<Opening::Group> groups_of(const Claims& claims) {
  std::vector<Opening::Group> groups{
      {"Theorems that do not hold", Outcome::fails, {}},
      {"Conclusions that do not hold, or only in part", Outcome::fails, {}},
      {"Conclusions that hold for the runs behind the tables, but not for the schemes as described",
       Outcome::partly,
       {}},
      {"Theorems and conclusions that hold as described, but not fully for the runs behind the "
       "tables",
       Outcome::partly,
       {}},
      {"Theorems that hold", Outcome::holds, {}},
      {"Conclusions that hold", Outcome::holds, {}}};
  for (const Claim& claim : claims.taken) {
    if (claim.role.empty()) continue;
    const bool is_theorem = claim.role == "theorem";
    const bool holds_as_run = has(claim, Reading::as_run, Outcome::holds);
    std::size_t group = is_theorem ? 4 : 5;
    if (!has(claim, Reading::described, Outcome::holds)) {
      group = holds_as_run ? 2 : 1;
      if (is_theorem) group = 0;
    } else if (claim.readings.contains(Reading::as_run) && !holds_as_run) {
      group = 3;
    }
    groups[group].claims.push_back(&claim);
  }
  std::erase_if(groups, [](const Opening::Group& group) { return group.claims.empty(); });
  return groups;
}

}  // namespace

Opening answer_of(const Report& report) {
  Opening answer{{theorems_in_words(report.claims), claims_in_words(report.claims)},
                 groups_of(report.claims),
                 ""};
  if (const std::vector<PaperCell> cells = printed_cells_of(report.studies); !cells.empty()) {
    answer.sentences.push_back(
        fmt::format("As run, with the settings that we infer to have made the tables, we have {}. "
                    "As described in the paper's text, we have {}.",
                    tally(cells, Reading::as_run), tally(cells, Reading::described)));
  }
  std::erase(answer.sentences, "");
  const Names variant = variant_in_words(report);
  // The paper's own rows are only the background of a trial.
  if (!report.variant.scheme.empty()) answer.sentences.clear();
  answer.sentences.insert(answer.sentences.begin(), variant.begin(), variant.end());
  const auto failed =
      std::ranges::count_if(report.studies, [](const Judged& one) { return !one.verdicts.pass(); });
  const std::size_t others = report.claims.all_failures().size() + report.unaccounted.size();
  const std::string studies = counted(report.studies.size(), "study", "studies");
  answer.passes = failed == 0 && others == 0;
  answer.checks = answer.passes
                      ? fmt::format("This run found all as it is recorded, in {}.", studies)
                      : fmt::format("This run is not as recorded: {} of {} failed, and {}.", failed,
                                    studies, counted(others, "other check"));
  if (!report.variant.scheme.empty()) {
    const auto judged =
        std::ranges::count_if(report.studies, [](const Judged& one) { return !one.is_moot(); });
    answer.passes = answer.passes && judged > 0;
    answer.checks = fmt::format("Studies that judge it: {}. Of those, {} failed.", judged, failed);
  }
  return answer;
}

Names variant_in_words(const Report& report) {
  Names sentences;
  if (const std::string& name = report.variant.scheme; !name.empty())
    sentences.push_back(
        fmt::format("The scheme {} promises {}.", name, promises_in_words(scheme(name))));
  if (report.variant.plain)
    sentences.emplace_back("Each scheme that has a plain form runs in that form.");
  sentences.insert(sentences.end(), report.remarks.begin(), report.remarks.end());
  return sentences;
}

std::vector<PaperCell> printed_cells_of(std::span<const Judged> studies) {
  std::vector<PaperCell> cells;
  for (const Judged& judged : studies)
    cells.insert(cells.end(), judged.study.paper.begin(), judged.study.paper.end());
  return cells;
}

std::size_t known_differences_of(const Judged& judged) {
  std::size_t count = 0;
  for (const KnownDifference& known : judged.verdicts.explanations) count += known.cells.size();
  return count;
}

Names failures_of(const Judged& judged) {
  Names failures;
  for (const Names* list :
       {&judged.verdicts.paper, &judged.verdicts.stored, &judged.verdicts.theory})
    std::ranges::transform(*list, std::back_inserter(failures), as_utf8);
  return failures;
}

std::string misprints_in_words(const std::vector<Judged>& studies) {
  std::string text;
  for (const PaperCell& cell : printed_cells_of(studies)) {
    if (!cell.is_misprinted()) continue;
    text += fmt::format(" The cell {} is printed as {}, and is counted as {:.2e}.", cell.name(),
                        cell.printed_text, cell.printed);
  }
  return text;
}

}  // namespace shortpulse::harness
