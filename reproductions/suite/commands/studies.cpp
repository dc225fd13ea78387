#include "suite/commands/studies.hpp"

#include <algorithm>
#include <atomic>
#include <shortpulse/parallel.hpp>

#include "common/io/console.hpp"
#include "common/io/failure.hpp"

namespace shortpulse::harness {
namespace {

void say_some(const std::string& heading, const Names& lines) {
  constexpr std::size_t most = 20;
  for (std::size_t i = 0; i < std::min(lines.size(), most); ++i) say(heading + lines[i]);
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
  return parallel_map(selection.files,
                      [](const StudyFile& file) { return Judged{read_study(file)}; });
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
    try {
      perform(*all[i]);
    } catch (const Breakdown& error) {
      const std::string& tried = all[i]->on_trial;
      all[i]->findings.push_back({tried.empty()
                                      ? "the study runs to its end"
                                      : fmt::format("{} runs to the end, since it promises {}",
                                                    tried, promises_in_words(scheme(tried))),
                                  false, error.what()});
    }
    show_progress("reproducing", ++done / static_cast<double>(all.size()));
  });
  std::ranges::for_each(studies, judge_by_theory);
  decide(claims, of_the_paper(studies));
}

void say_failures(const Judged& judged) {
  const auto& [study, verdicts] = judged;
  say_some("  " + study.id + " against the paper: ", verdicts.paper);
  say_some("  " + study.id + " against the stored reference: ", verdicts.stored);
  say_some("  " + study.id + (study.on_trial.empty() ? " against theory: " : " breaks a promise: "),
           verdicts.theory);
  say_some("  " + study.id + " note: ", verdicts.outdated);
}

}  // namespace shortpulse::harness
