#include "suite/commands/studies.hpp"

#include <algorithm>
#include <atomic>
#include <shortpulse/parallel.hpp>

#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "upgrade/references/upgrade.hpp"

namespace shortpulse::harness {
namespace {

/// `advice` follows the first line, so that a reader of only a few sees it.
void say_some(const std::string& heading, const Names& lines, const std::string& advice = "") {
  constexpr std::size_t most = 20;
  for (std::size_t i = 0; i < std::min(lines.size(), most); ++i) {
    say(heading + lines[i]);
    if (i == 0 && !advice.empty()) say(advice);
  }
  if (lines.size() > most) say(fmt::format("{}and {} more", heading, lines.size() - most));
}

std::vector<const Study*> of_the_paper(const std::vector<Judged>& studies) {
  std::vector<const Study*> own;
  for (const Judged& judged : studies) {
    if (judged.study.file.origin == StudyFile::Origin::paper) own.push_back(&judged.study);
  }
  return own;
}

}  // namespace

std::vector<Judged> read_studies(const Selection& selection) {
  return parallel_map(selection.files, [](const StudyFile& file) {
    Judged judged{read_study(file, file.id(), study_today(read_toml(file.path)))};
    judged.study.source = as_utf8(read_text(file.path));
    return judged;
  });
}

Names apply_variant(const Variant& variant, std::vector<Judged>& studies) {
  std::map<std::string, Names> remarked;  // the studies, by what is said of them
  for (auto& [study, verdicts] : studies) {
    const Names reasons = variant.scheme.empty() ? Names() : put_on_trial(study, variant.scheme);
    const char* const left_out = study.members.empty() ? "Not run" : "Some cases are left out";
    if (!reasons.empty())
      remarked[fmt::format("{}, because {}", left_out, fmt::join(reasons, ", or "))].push_back(
          study.id);
    if (variant.plain && !make_plain(study) && !study.members.empty())
      remarked["Run as usual, because no scheme there has a plain form"].push_back(study.id);
  }
  std::erase_if(studies, [](const Judged& one) { return one.study.members.empty(); });
  Names remarks;
  for (const auto& [remark, ids] : remarked)
    remarks.push_back(fmt::format("{}: {}.", remark, fmt::join(ids, ", ")));
  if (!remarks.empty() && studies.empty())
    throw InputError("no study here can take {}\n{}", variant.scheme, fmt::join(remarks, "\n"));
  return remarks;
}

void take_printed(Judged& judged, const fs::path& reference) {
  try {
    read_printed(judged.study, reference);
  } catch (const InputError& error) {
    judged.verdicts.paper.emplace_back(error.what());
  }
}

Claims claims_for(const std::vector<Judged>& studies, const Selection& selection) {
  return read_claims(of_the_paper(studies), selection.is_whole);
}

void perform_all(std::vector<Judged>& studies, Claims& claims) {
  std::vector<Study*> all;
  all.reserve(claims.evidence.size() + studies.size());
  for (Study& study : claims.evidence) all.push_back(&study);
  for (Judged& judged : studies) all.push_back(&judged.study);
  std::atomic<int> done = 0;
  parallel_for(all.size(), [&](std::size_t i) {
    stop_if_requested();
    if (i >= claims.evidence.size()) say("starting " + all[i]->id);
    perform(*all[i]);
    show_progress("reproducing", ++done / static_cast<double>(all.size()));
  });
  for (Judged& judged : studies) judged.verdicts.theory = against_theory(judged.study);
  decide(claims, of_the_paper(studies));
}

void judge_by_stored(Judged& judged, const fs::path& reference) try {
  auto& [study, verdicts] = judged;
  Stored stored = stored_today(study, reference, verdicts.outdated);
  verdicts.stored = against_stored(study, std::move(stored), reference / stored_name(study.id));
} catch (const InputError& error) {
  judged.verdicts.stored = {error.what()};
}

void judge_by_paper(Judged& judged, const fs::path& reference) try {
  auto& [study, verdicts] = judged;
  if (study.paper.empty() && study.is_outside()) return;
  verdicts.explanations = differences_today(study, reference, verdicts.outdated);
  std::ranges::copy(against_paper(study, verdicts.explanations),
                    std::back_inserter(verdicts.paper));
} catch (const InputError& error) {
  judged.verdicts.paper.emplace_back(error.what());
}

void say_verdicts(const Judged& judged, const std::string& accepting) {
  const auto& [study, verdicts] = judged;
  say_some("  " + study.id + (study.on_trial.empty() ? " against theory: " : " breaks a promise: "),
           verdicts.theory);
  say_some("  " + study.id + " against the paper: ", verdicts.paper);
  say_some("  " + study.id + " against the stored reference: ", verdicts.stored,
           accepting.empty() || !verdicts.theory.empty()
               ? ""
               : "  if the new values are right, accept them with: " + accepting);
  std::map<std::string, Names> unjudged;  // by the reason
  for (const Finding& finding : study.findings) {
    if (!finding.holds() && !finding.fails()) unjudged[finding.evidence].push_back(finding.promise);
  }
  Names lines;
  for (const auto& [reason, promises] : unjudged) {
    const std::string more =
        promises.size() == 1 ? "" : fmt::format(", and {} more", promises.size() - 1);
    lines.push_back(fmt::format("whether {}{}: {}", promises.front(), more, reason));
  }
  say_some("  " + study.id + " not judged: ", lines);
  say_some("  " + study.id + " note: ", verdicts.outdated);
}

}  // namespace shortpulse::harness
