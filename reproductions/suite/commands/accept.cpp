#include <algorithm>

#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "common/io/transaction.hpp"
#include "suite/commands/commands.hpp"
#include "suite/commands/studies.hpp"
#include "upgrade/references/superseded.hpp"
#include "upgrade/references/upgrade.hpp"

namespace shortpulse::harness {
namespace {

using Files = std::map<std::string, std::string>;

/// Where the folder lacks one of the files that a table of the paper is judged by, the program's
/// own is taken, and goes into `files`.
fs::path holder_of(const fs::path& name, const Study& study, const fs::path& reference,
                   Files& files) {
  if (study.is_outside() || !printed_tables(own_reference()).contains(study.id)) return reference;
  if (fs::exists(reference / name))
    return Superseded(study, reference).misprints.empty() ? reference : own_reference();
  files[name] = read_bytes(own_reference() / name);
  return own_reference();
}

void require_pass(const Judged& judged, const fs::path& reference) {
  say_verdicts(judged);
  if (judged.verdicts.pass()) return;
  const bool by_theory = !judged.verdicts.theory.empty();
  if (!by_theory && paper_reference(judged.study, reference) != reference) {
    say("note: these references are from an earlier release. To upgrade the folder, run:\n" +
        upgrade_commands(reference));
  }
  throw Failure("{} fails against {}, so nothing was accepted", judged.study.id,
                by_theory ? "theory" : "the paper");
}

/// Whether the stored values are another file's. Throws InputError if so, unless it may `replace`.
bool takes_over(const Study& study, const Acceptances& log, const fs::path& reference,
                bool replace) {
  const auto owner =
      log.knows_file_of(study.id) ? log.other_owner(study) : earlier_owner(study, log, reference);
  if (!owner || replace) return owner.has_value();
  throw InputError(
      "{} holds the values of {}, and {} would replace them. Rename one of the two, or choose "
      "another --reference. If it is the same study, and its file has only moved, add --replace",
      (reference / stored_name(study.id)).string(), *owner, study.file.path.string());
}

Names what_moves(const Study& study, const fs::path& reference) {
  Judged trial{study};
  judge_by_stored(trial, reference);
  std::ranges::copy(trial.verdicts.outdated, std::back_inserter(trial.verdicts.stored));
  return trial.verdicts.stored;
}

/// Adds the stored files that change, and the log, and returns what moves in words.
std::string add_changes(Files& files, const std::vector<Judged>& studies, const std::string& reason,
                        const fs::path& reference, bool replace) {
  Acceptances log(reference);
  std::string moves;
  bool is_logged = false;
  for (const auto& [study, verdicts] : studies) {
    const bool is_new = !fs::exists(reference / stored_name(study.id));
    const bool changes_hands = !is_new && takes_over(study, log, reference, replace);
    const Names moved = is_new ? Names{"the reference is new"} : what_moves(study, reference);
    for (const std::string& line :
         moved.empty() ? Names{"nothing moved beyond its tolerance"} : moved)
      moves += fmt::format("{}: {}\n", study.id, line);
    if (!moved.empty()) files[stored_name(study.id)] = to_stored(study);
    if (moved.empty() && !changes_hands) continue;
    log.record(study, reason);
    is_logged = true;
  }
  if (is_logged) files.merge(log.files());
  return moves;
}

}  // namespace

void accept(const Names& names, const std::string& reason, const fs::path& given_reference,
            bool replace) {
  if (trim(reason).empty())
    throw InputError(
        "--reason, or SHORTPULSE_REASON in the environment, must say why the references move");
  const Selection selection = select_studies(names, given_reference);
  const fs::path& reference = selection.reference;
  if (fs::exists(reference) && !fs::is_directory(reference))
    throw InputError("--reference: {} is not a folder", reference.string());
  std::vector<Judged> studies = read_studies(selection);
  (void)Acceptances(reference);  // so that a broken log is refused before the work
  Files files;
  for (Judged& judged : studies)
    take_printed(judged, holder_of(printed_file(""), judged.study, reference, files));
  Claims claims = claims_for(studies, selection);
  perform_all(studies, claims);
  for (Judged& judged : studies) {
    judge_by_paper(judged, holder_of(differences_name, judged.study, reference, files));
    require_pass(judged, reference);
    say(fmt::format("{:<9} theory: {}", judged.study.id, findings_in_words(judged.study)));
  }
  if (const Names turned = claims.all_failures(); !turned.empty()) {
    throw Failure("{}\nso nothing was accepted; a new outcome is recorded in paper/claims/",
                  fmt::join(turned, "\n"));
  }

  make_folder(reference);
  Transaction transaction(reference);
  const std::string moves = add_changes(files, studies, reason, reference, replace);
  // What moves is shown first, so that an exit status of 1 always means that nothing has.
  if (std::fputs(moves.c_str(), stdout) < 0 || std::fflush(stdout) != 0)
    throw Failure("cannot write to standard output, so nothing was accepted");
  try {
    if (!files.empty()) transaction.commit(files);
  } catch (const Failure& error) {
    throw Failure("{}; nothing was accepted", error.what());
  }
  if (std::ranges::any_of(studies,
                          [](const Judged& one) { return !one.verdicts.outdated.empty(); }))
    say("note: to finish the upgrade, run:\n" + upgrade_commands(reference));
}

}  // namespace shortpulse::harness
