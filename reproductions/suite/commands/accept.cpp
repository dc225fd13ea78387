#include <algorithm>

#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "common/io/transaction.hpp"
#include "suite/commands/commands.hpp"
#include "suite/commands/studies.hpp"
#include "suite/report/acceptances.hpp"
#include "suite/report/superseded.hpp"

namespace shortpulse::harness {
namespace {

bool is_paper_table(const Study& study) {
  return !study.is_outside() && printed_tables(own_reference()).contains(study.id);
}

/// Where the folder lacks one of the files that a table of the paper is judged by, the program's
/// own is taken, and goes into the folder.
fs::path holder_of(const fs::path& name, const Study& study, const fs::path& reference) {
  return is_paper_table(study) && !fs::exists(reference / name) ? own_reference() : reference;
}

void require_pass(const std::vector<Judged>& studies, const fs::path& reference) {
  for (const Judged& judged : studies) {
    if (judged.verdicts.pass()) continue;
    say_failures(judged);
    const bool by_theory = !judged.verdicts.theory.empty();
    if (!by_theory && Superseded(judged.study, reference).any()) {
      say("note: these references are from an earlier release. To upgrade the folder, run:\n" +
          upgrade_commands(reference));
    }
    throw Failure("{} fails against {}, so nothing was accepted", judged.study.id,
                  by_theory ? "theory" : "the paper");
  }
}

void require_own_values(const Study& study, const Acceptances& log, const fs::path& reference) {
  const auto owner = log.other_owner(study);
  if (!owner) return;
  throw InputError(
      "{} holds the values of {}, and {} would replace them. Rename one of the two, or choose "
      "another --reference. If it is the same study, and its file has only moved, add --replace",
      (reference / stored_name(study.id)).string(), *owner, study.file.path.string());
}

}  // namespace

void accept(const Names& names, const std::string& reason, const fs::path& given_reference,
            bool replace) {
  if (trim(reason).empty()) throw InputError("--reason must say why the references move");
  const Selection selection = select_studies(names, given_reference);
  const fs::path& reference = selection.reference;
  if (fs::exists(reference) && !fs::is_directory(reference))
    throw InputError("--reference: {} is not a folder", reference.string());
  std::vector<Judged> studies = read_studies(selection);
  (void)Acceptances(reference);  // so that a broken log is refused before the work
  const fs::path printed = printed_file("");
  for (Judged& judged : studies) {
    const bool has_misprints = !Superseded(judged.study, reference).misprints.empty();
    take_printed(judged,
                 has_misprints ? own_reference() : holder_of(printed, judged.study, reference));
  }
  Claims claims = claims_for(studies, selection);
  perform_all(studies, claims);

  std::map<std::string, std::string> files;
  for (Judged& judged : studies) {
    const Study& study = judged.study;
    const bool has_misprints = !Superseded(study, reference).misprints.empty();
    judge_by_paper(judged,
                   has_misprints ? own_reference() : holder_of(differences_name, study, reference));
    for (const fs::path& name : {printed, fs::path(differences_name)}) {
      if (holder_of(name, study, reference) != reference)
        files[name] = read_bytes(own_reference() / name);
    }
  }
  require_pass(studies, reference);
  if (const Names turned = claims.all_failures(); !turned.empty()) {
    throw Failure("{}\nso nothing was accepted; a new outcome is recorded in paper/claims/",
                  fmt::join(turned, "\n"));
  }

  make_folder(reference);
  Transaction transaction(reference);
  Acceptances log(reference);
  std::string moves;
  bool is_logged = false;
  for (const auto& [study, verdicts] : studies) {
    if (!replace) require_own_values(study, log, reference);
    const std::string name = stored_name(study.id);
    const Names moved = fs::exists(reference / name) ? moved_values(study, reference)
                                                     : Names{"the reference is new"};
    for (const std::string& line : moved) moves += fmt::format("{}: {}\n", study.id, line);
    if (moved.empty()) moves += study.id + ": nothing moved beyond its tolerance\n";
    if (!moved.empty()) files[name] = to_stored(study);
    if (moved.empty() && !log.other_owner(study)) continue;
    log.record(study, reason);
    is_logged = true;
  }
  if (is_logged) files.merge(log.files());
  // What moves is shown first, so that an exit status of 1 always means that nothing has.
  if (std::fputs(moves.c_str(), stdout) < 0 || std::fflush(stdout) != 0)
    throw Failure("cannot write to standard output, so nothing was accepted");
  try {
    if (!files.empty()) transaction.commit(files);
  } catch (const Failure& error) {
    throw Failure("{}; nothing was accepted", error.what());
  }
  if (std::ranges::any_of(studies,
                          [](const Judged& one) { return !one.verdicts.outdated.empty(); })) {
    say(fmt::format("note: {} is that of an earlier release. To finish the upgrade, run:\n{}",
                    differences_name, upgrade_commands(reference)));
  }
}

}  // namespace shortpulse::harness
