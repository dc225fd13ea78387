#include <algorithm>

#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "common/io/installation.hpp"
#include "common/io/transaction.hpp"
#include "suite/commands/commands.hpp"
#include "suite/commands/studies.hpp"
#include "suite/report/answer.hpp"
#include "suite/report/report.hpp"
#include "upgrade/references/upgrade.hpp"

namespace shortpulse::harness {
namespace {

/// A failure for each reference whose study is nowhere. The log marks those of outside studies.
Names without_a_study(const Selection& selection, const Acceptances& log) {
  std::set<std::string> known;
  for (const auto& files : {own_studies(), selection.files}) {
    for (const StudyFile& file : files) known.insert(file.id());
  }
  const auto is_lost = [&](const std::string& id) {
    return !known.contains(id) && (log.of(id) == nullptr || log.of(id)->text("study_file").empty());
  };
  Names failures;
  for (const fs::path& file : visible_files(selection.reference / "stored", ".csv")) {
    if (!is_lost(file.stem())) continue;
    failures.push_back(fmt::format("{} has no study; bring back {}.toml, or remove its values",
                                   file.string(), file.stem().string()));
  }
  try {
    for (const std::string& id : printed_tables(selection.reference)) {
      if (!is_lost(id)) continue;
      failures.push_back(fmt::format("{} has cells of {}, which has no study",
                                     printed_file(selection.reference).string(), id));
    }
  } catch (const InputError& error) {
    failures.emplace_back(error.what());
  }
  return failures;
}

/// A scheme on trial has no stored values, but the paper's rows beside it are judged as usual.
void judge_by_references(Report& report, const Selection& selection) {
  const fs::path& reference = report.reference;
  const bool is_trial = !report.variant.scheme.empty();
  std::optional<Transaction> no_accept_meanwhile;
  if (!is_trial) no_accept_meanwhile.emplace(reference);
  report.log = Acceptances(reference);
  for (Judged& judged : report.studies) {
    if (is_trial) judged.study.measurements.clear();
    if (is_trial && judged.study.floats.empty()) judged.study.paper.clear();  // it broke down
    if (!is_trial) judge_by_stored(judged, reference);
    judge_by_paper(judged, paper_reference(judged.study, reference));
  }
  if (selection.is_whole && !is_trial) report.unaccounted = without_a_study(selection, report.log);
}

/// What follows a study's ID.
std::string outcome_of(const Judged& judged) {
  const Study& study = judged.study;
  const char* const word = judged.verdicts.pass() ? "pass" : "FAIL";
  if (judged.is_moot())
    return fmt::format("not judged  (it tests nothing that {} promises)", study.on_trial);
  const std::string theory = "theory: " + findings_in_words(study);
  if (study.paper.empty() || !study.on_trial.empty()) return fmt::format("{}  ({})", word, theory);
  const std::size_t known = known_differences_of(judged);
  return fmt::format("{}  (as run: {}{}; {})", word, tally(study.paper, Reading::as_run),
                     known == 0 ? "" : fmt::format("; known differences: {}", known), theory);
}

std::string accepting(const std::vector<StudyFile>& files, const fs::path& reference,
                      const ReproduceOptions& options) {
  if (!options.accept_with.empty())
    return "SHORTPULSE_REASON='why they move' " + options.accept_with;
  std::string command = shell_word(program_file()) + " accept";
  for (const StudyFile& file : files)
    command += " " + shell_word(file.origin == StudyFile::Origin::outside ? file.path.string()
                                                                          : file.id());
  return fmt::format("{} --reference {} --reason 'why they move'", command, shell_word(reference));
}

void announce(const Report& report, const ReproduceOptions& options) {
  for (const std::string& sentence : variant_in_words(report)) say(sentence);
  for (const Judged& judged : report.studies) {
    say(fmt::format("{:<9} {}", judged.study.id, outcome_of(judged)));
    say_verdicts(judged, accepting({judged.study.file}, report.reference, options));
  }
  const Names turned = report.claims.all_failures();
  if (!report.claims.taken.empty()) {
    const std::size_t open = std::ranges::count_if(report.claims.taken, &Claim::is_open);
    say(fmt::format("{:<9} {}  ({} of the {} are checked against their recorded outcomes{})",
                    "claims", turned.empty() ? "pass" : "FAIL", report.claims.taken.size() - open,
                    report.claims.total,
                    open == 0 ? "" : fmt::format("; not checked: {} open", open)));
  }
  for (const std::string& failure : turned) say("  " + failure);
  for (const std::string& failure : report.unaccounted) say("FAIL: " + failure);
  const auto outdated = std::ranges::find_if(
      report.studies, [](const Judged& one) { return !one.verdicts.outdated.empty(); });
  if (outdated == report.studies.end()) return;
  say("note: these references are from an earlier release. To upgrade the folder, " +
      (outdated->study.is_outside() ? "accept its studies again"
                                    : "run:\n" + upgrade_commands(report.reference)));
}

}  // namespace

void reproduce(const Names& names, const fs::path& given_reference, ReproduceOptions options) {
  const Selection selection = select_studies(names, given_reference);
  const fs::path& reference = selection.reference;
  std::vector<Judged> studies = read_studies(selection);
  Variant variant = options.variant;
  const bool is_trial = !variant.scheme.empty();
  if (is_trial) {
    variant.scheme = Value{.kind = Value::Kind::text,
                           .text = variant.scheme,
                           .key = "--scheme",
                           .place = "the command line"}
                         .choice(all_scheme_names());
  }
  const Names remarks = apply_variant(variant, studies);
  if (!fs::is_directory(reference) && !is_trial) {
    throw InputError("--reference: {} is not a folder; `shortpulse accept` makes one, as in: {}",
                     reference.string(), accepting(selection.files, reference, options));
  }
  const bool has_usual_folder = options.out.empty();
  if (has_usual_folder) options.out = usual_folder(selection.files, false);
  const PrintOptions print = options.figures.options(options.out, options.plots);
  options.figures.tables = options.figures.table_options(options.out);
  Report report{std::move(studies), reference, Acceptances(reference)};
  report.variant = variant;
  report.remarks = remarks;
  report.title = as_utf8(options.title);
  report.command = command_for(names, reference, variant);
  for (Judged& judged : report.studies)
    take_printed(judged, paper_reference(judged.study, reference));
  if (!is_trial) report.claims = claims_for(report.studies, selection);
  if (variant.plain) std::ranges::for_each(report.claims.evidence, make_plain);
  perform_all(report.studies, report.claims);
  judge_by_references(report, selection);
  if (has_usual_folder) options.out = usual_folder(selection.files, true);
  const std::optional<std::string> undrawn = publish(report, options, print);

  announce(report, options);
  say("the report is " + (options.out / "report.html").string());
  Names failures;
  if (undrawn) failures.push_back(*undrawn);
  const auto failed =
      std::ranges::count_if(report.studies, [](const Judged& one) { return !one.verdicts.pass(); });
  if (failed > 0)
    failures.push_back(
        fmt::format("{} of {} failed", failed, counted(report.studies.size(), "study", "studies")));
  if (std::ranges::all_of(report.studies, &Judged::is_moot) && is_trial)
    failures.push_back(
        fmt::format("no promise of {} was checked; the study orders checks one", variant.scheme));
  if (!report.unaccounted.empty())
    failures.push_back("there is no study for " + counted(report.unaccounted.size(), "reference"));
  if (!report.claims.all_failures().empty())
    failures.emplace_back("the claims are not as recorded");
  if (!failures.empty()) throw Failure("{}", fmt::join(failures, "; "));
}

}  // namespace shortpulse::harness
