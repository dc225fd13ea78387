#include "suite/commands/studies.hpp"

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

}  // namespace

std::vector<Judged> read_studies(const Selection& selection) {
  return parallel_map(selection.files,
                      [](const StudyFile& file) { return Judged{read_study(file)}; });
}

void take_printed(Judged& judged, const fs::path& reference) {
  try {
    read_printed(judged.study, reference);
  } catch (const InputError& error) {
    judged.verdicts.paper.emplace_back(error.what());
  }
}

void perform_all(std::vector<Judged>& studies) {
  std::atomic<int> done = 0;
  parallel_for(studies.size(), [&](std::size_t i) {
    stop_if_requested();
    try {
      perform(studies[i].study);
    } catch (const Breakdown& error) {
      studies[i].study.findings.push_back({"the study runs to its end", false, error.what()});
    }
    judge_by_theory(studies[i]);
    show_progress("reproducing", ++done / static_cast<double>(studies.size()));
  });
}

void say_failures(const Judged& judged) {
  const auto& [study, verdicts] = judged;
  say_some("  " + study.id + " against the paper: ", verdicts.paper);
  say_some("  " + study.id + " against the stored reference: ", verdicts.stored);
  say_some("  " + study.id + " against theory: ", verdicts.theory);
  say_some("  " + study.id + " note: ", verdicts.outdated);
}

}  // namespace shortpulse::harness
