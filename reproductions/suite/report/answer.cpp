#include "suite/report/answer.hpp"

#include <algorithm>
#include <cstdint>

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

/// In the report's order: the faults, worst first, and then what holds.
enum class Standing : std::uint8_t {
  wrong_theorem,
  wrong_formula,
  wrong_conclusion,
  wrong_table,
  only_as_run,
  wrong_remark,
  only_as_described,
  sound_theorem,
  sound_conclusion
};

/// None if the claim is open, or holds and is of no great weight.
std::optional<Standing> standing_of(const Claim& claim) {
  using enum Standing;
  const bool holds_as_run = has(claim, Reading::as_run, Outcome::holds);
  const bool is_leading = claim.role == "theorem" || claim.role == "conclusion";
  if (has(claim, Reading::described, Outcome::holds)) {
    if (!is_leading) return std::nullopt;
    if (claim.readings.contains(Reading::as_run) && !holds_as_run) return only_as_described;
    return claim.role == "theorem" ? sound_theorem : sound_conclusion;
  }
  if (claim.role == "theorem") return wrong_theorem;
  if (has(claim, Reading::described, Outcome::open)) return std::nullopt;
  if (claim.role == "formula") return wrong_formula;
  if (claim.role == "conclusion") return holds_as_run ? only_as_run : wrong_conclusion;
  return claim.role == "table" ? wrong_table : wrong_remark;
}

void sort_claims(const Claims& claims, Opening& answer) {
  using enum Standing;
  std::map<Standing, Opening::Group> groups{
      {wrong_theorem, {"Theorems that do not hold", Outcome::fails}},
      {wrong_formula, {"Formulas that are wrong as printed", Outcome::fails}},
      {wrong_conclusion, {"Conclusions that do not hold, or only in part", Outcome::fails}},
      {wrong_table, {"Tables that the schemes as described do not give", Outcome::fails}},
      {only_as_run,
       {"Conclusions that hold for the runs behind the tables, but not for the schemes as "
        "described",
        Outcome::partly}},
      {wrong_remark, {"Other statements that do not hold, or only in part", Outcome::partly}},
      {only_as_described,
       {"Theorems and conclusions that hold as described, but not fully for the runs behind the "
        "tables",
        Outcome::partly}},
      {sound_theorem, {"Theorems that hold", Outcome::holds}},
      {sound_conclusion, {"Conclusions that hold", Outcome::holds}}};
  for (const bool fails : {true, false}) {
    for (const Claim& claim : claims.taken) {
      const auto standing = standing_of(claim);
      if (standing && has(claim, Reading::described, Outcome::fails) == fails)
        groups.at(*standing).claims.push_back(&claim);
    }
  }
  for (const auto& [standing, group] : groups) {
    if (!group.claims.empty())
      (standing < only_as_described ? answer.faults : answer.sound).push_back(group);
  }
}

Opening::Item item_of(const Judged& judged, const Claims& claims) {
  const Study& study = judged.study;
  const std::string name = study.title().substr(0, study.title().find(". "));
  if (!judged.verdicts.pass())
    return {study.id, name, "this run failed its checks", Outcome::fails};
  const std::vector<PaperCell>& cells = study.paper;
  if (!cells.empty()) {
    const auto count = [&](Reading reading) {
      return std::ranges::count_if(cells, [&](const PaperCell& cell) {
        return !cell.repeat && cell.verdict(reading) == std::string_view("reproduced");
      });
    };
    const auto all = std::ranges::count(cells, false, &PaperCell::repeat);
    const Outcome short_of_it = 2 * count(Reading::as_run) < all ? Outcome::fails : Outcome::partly;
    return {study.id, name,
            fmt::format("{} of {} cells as run; {} as described", count(Reading::as_run), all,
                        count(Reading::described)),
            count(Reading::described) == all ? Outcome::holds : short_of_it};
  }
  const std::size_t wrong = std::ranges::count_if(claims.taken, [&](const Claim& claim) {
    return std::ranges::count(split(claim.place, ','), name, trim) > 0 &&
           (has(claim, Reading::described, Outcome::fails) ||
            has(claim, Reading::described, Outcome::partly));
  });
  const char* const made = study.figures.empty() ? "recomputed" : "redrawn";
  if (wrong > 0)
    return {study.id, name,
            fmt::format("{}; {} wrong", made, counted(wrong, "statement is", "statements are")),
            Outcome::partly};
  return {study.id, name,
          study.figures.empty() ? "recomputed; its formulas hold"
                                : "redrawn; matches the exact solution",
          Outcome::holds};
}

}  // namespace

Opening answer_of(const Report& report) {
  Opening answer{.sentences = {claims_in_words(report.claims)},
                 .proved = theorems_in_words(report.claims)};
  sort_claims(report.claims, answer);
  for (const Judged& judged : report.studies) {
    if (judged.study.file.origin == StudyFile::Origin::paper && report.variant.scheme.empty())
      answer.items.push_back(item_of(judged, report.claims));
  }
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
