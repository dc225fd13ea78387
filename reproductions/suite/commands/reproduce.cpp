#include <algorithm>
#include <atomic>
#include <shortpulse/exceptions.hpp>
#include <shortpulse/parallel.hpp>

#include "common/cases/readers.hpp"
#include "common/io/console.hpp"
#include "common/io/csv.hpp"
#include "common/io/failure.hpp"
#include "common/io/installation.hpp"
#include "common/io/records.hpp"
#include "suite/commands/commands.hpp"
#include "suite/report/report.hpp"
#include "suite/report/superseded.hpp"

namespace shortpulse::harness {
namespace {

/// "paper" stands for all tables and figures, and "all", like no name, for every study.
std::vector<Judged> read_studies(const Names& ids, const fs::path& reference) {
  if (!fs::is_directory(reference))
    throw InputError("--reference: {} is not a folder", reference.string());
  Names known{"all", "paper"};
  for (const auto& [id, file] : study_files()) known.push_back(id);
  std::set<std::string> wanted;
  for (const std::string& id : ids) {
    if (std::ranges::count(known, lower(id)) == 0) {
      throw InputError("unknown study {}; {}", quote(id), advice(lower(id), known));
    }
    wanted.insert(lower(id));
  }
  std::vector<Judged> studies;
  for (const auto& [id, file] : study_files()) {
    if (ids.empty() || wanted.contains("all") || wanted.contains(id) ||
        wanted.contains(file.parent_path().filename())) {
      try {
        studies.push_back({read_study(file, paper_reference(id, reference))});
      } catch (const InputError& error) {
        throw Failure("{}", error.what());  // a broken reference is a failed check
      }
    }
  }
  return studies;
}

/// A study that breaks down fails against theory, and the others still run.
void perform_or_fail(Study& study) {
  stop_if_requested();
  try {
    perform(study);
  } catch (const Breakdown& error) {
    study.findings.push_back({"the study runs to its end", false, error.what()});
  }
}

void say_some(const std::string& heading, const Names& lines) {
  constexpr std::size_t most = 20;
  for (std::size_t i = 0; i < std::min(lines.size(), most); ++i) say(heading + lines[i]);
  if (lines.size() > most) say(fmt::format("{}and {} more", heading, lines.size() - most));
}

void announce(const Judged& judged) {
  const auto& [study, verdicts] = judged;
  say(fmt::format(
      "{:<9} {}{}", study.id, verdicts.pass() ? "pass" : "FAIL",
      study.paper.empty() ? "" : "  (as run: " + tally(study.paper, Reading::as_run) + ")"));
  say_some("  " + study.id + " against the paper: ", verdicts.paper);
  say_some("  " + study.id + " against the stored reference: ", verdicts.stored);
  say_some("  " + study.id + " against theory: ", verdicts.theory);
  say_some("  " + study.id + " note: ", verdicts.outdated);
}

void record_acceptances(const std::vector<Judged>& studies, const std::string& reason,
                        const fs::path& reference) {
  const Names columns{"study", "commit", "compiler", "vector_target", "reason"};
  const fs::path file = reference / "acceptances.csv";
  std::map<std::string, Names> rows;
  for (const Record& row :
       fs::exists(file) ? read_records(file, columns).rows : std::vector<Record>()) {
    Names& cells = rows[row.text("study")] = {};
    for (const std::string& column : columns) cells.push_back(row.text(column));
  }
  for (const auto& [study, verdicts] : studies) {
    rows[study.id] = {study.id, build().commit, build().compiler, build().vector_target, reason};
  }
  std::string text = csv_line(columns);
  for (const auto& [id, cells] : rows) text += csv_line(cells);
  write_whole(file, text);
}

}  // namespace

void reproduce(const Names& ids, const fs::path& reference, const ReproduceOptions& options) {
  std::vector<Judged> studies = read_studies(ids, reference);
  OutputFolder folder(options.out, "reproduce", options.force);
  folder.clear();
  std::vector<std::optional<std::string>> plot_failures(studies.size());
  std::atomic<int> done = 0;
  parallel_for(studies.size(), [&](std::size_t i) {
    auto& [study, verdicts] = studies[i];
    perform_or_fail(study);
    verdicts = judge(study, reference);
    for (const Sheet& sheet : study.sheets) write_sheet(folder, sheet, study.title());
    for (const Figure& figure : study.figures) {
      if (auto failure = write_plot(folder, to_plot(figure), options.plots))
        plot_failures[i] = failure;
    }
    show_progress("reproducing", ++done / static_cast<double>(studies.size()));
  });
  if (const auto figure = overview(studies)) {
    plot_failures.push_back(write_plot(folder, to_plot(*figure), options.plots));
  }
  folder.write("results.csv", results_csv(studies, Reading::described));
  folder.write("as_run.csv", results_csv(studies, Reading::as_run));
  folder.write("report.html", report_html(studies, options.out, reference));

  std::ranges::for_each(studies, announce);
  const int format = reference_format(reference);
  if (format == 1 ||
      std::ranges::any_of(studies, [](auto& one) { return !one.verdicts.outdated.empty(); })) {
    say(fmt::format(
        "note: these references, of format {}, are from an earlier release. The program's own "
        "stand in for values that are wrong or missing. To upgrade the folder, run:\n{}",
        format, upgrade_commands(reference)));
  }
  say("the report is " + (options.out / "report.html").string());
  for (const auto& failure : plot_failures) {
    if (failure) throw Failure("{}", *failure);
  }
  const auto failed =
      std::ranges::count_if(studies, [](const auto& one) { return !one.verdicts.pass(); });
  if (failed > 0) throw Failure("{} of {} studies failed", failed, studies.size());
}

void accept(const Names& ids, const std::string& reason, const fs::path& reference) {
  if (trim(reason).empty()) throw InputError("--reason must say why the references move");
  std::vector<Judged> studies = read_studies(ids, reference);
  parallel_for(studies.size(), [&](std::size_t i) { perform_or_fail(studies[i].study); });
  for (const auto& [study, verdicts] : studies) {
    const Names failures = against_theory(study);
    say_some("  " + study.id + " against theory: ", failures);
    if (!failures.empty())
      throw Failure("{} fails against theory, so nothing was accepted", study.id);
  }
  const bool was_superseded = std::ranges::any_of(
      studies, [&](const Judged& one) { return Superseded(one.study.id, reference).any(); });
  record_acceptances(studies, reason, reference);
  for (const auto& [study, verdicts] : studies) {
    const bool is_new = !fs::exists(stored_file(study.id, reference));
    const Names moved = is_new ? Names{"the reference is new"} : moved_values(study, reference);
    write_whole(stored_file(study.id, reference), to_stored(study));
    for (const std::string& line : moved) fmt::print("{}: {}\n", study.id, line);
    if (moved.empty()) fmt::print("{}: nothing moved beyond its tolerance\n", study.id);
  }
  const auto differences = [](const fs::path& folder) {
    return read_text(folder / "known_differences.toml");
  };
  if (was_superseded && differences(reference) != differences(own_reference())) {
    say("note: known_differences.toml was written for values that are now corrected. To finish "
        "the upgrade, run:\n" +
        upgrade_commands(reference));
  }
}

void list_everything() {
  fmt::print("Studies\n");
  for (const auto& [id, file] : study_files()) {
    fmt::print("  {:<10} {}\n", id, read_toml(file).at("title").string());
  }
  fmt::print("\nEquations, and their schemes\n");
  for (const Equation& entry : equations()) {
    fmt::print("  {:<23} {}\n", entry.name, fmt::join(scheme_names(entry), " "));
  }
  fmt::print("\nSchemes, what they keep, and the order of u for even and odd degrees k\n");
  for (const std::string& name : all_scheme_names()) {
    const Scheme& entry = scheme(name);
    fmt::print("  {:<15} {:<3} k+{} k+{}\n", entry.name, entry.keeps.empty() ? "-" : entry.keeps,
               entry.field_order.even_excess, entry.field_order.odd_excess);
  }
  fmt::print("\nExact solutions\n  {}\n\nIntegrators\n  {}\n", fmt::join(solution_names(), " "),
             fmt::join(integrator_names(), " "));
}

}  // namespace shortpulse::harness
