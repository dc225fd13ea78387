#include <CLI/CLI.hpp>
#include <shortpulse/exceptions.hpp>
#include <shortpulse/threads.hpp>

#include "common/io/console.hpp"
#include "common/io/cores.hpp"
#include "common/io/failure.hpp"
#include "common/io/installation.hpp"
#include "suite/commands/commands.hpp"
#include "tools/commands/commands.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* examples = R"(Examples:
  shortpulse reproduce table4 figure2
  shortpulse accept trial.toml --reason "First results" --reference mine
  shortpulse run pulse.toml --set accuracy=1e-9 --out out/pulse
  shortpulse converge loop.toml --cells 40,80,160 --set scheme=h1
  shortpulse compare pulse.toml n200.csv n400.csv --order 2 --within 1e-3
  shortpulse sweep pulse.toml --vary parameters.a=1,1.5,2 --shard 1/4
  shortpulse solitons pulse.toml

Exit status: 0 if all is well; 1 if a check failed, a run broke down or output could not be
written; 2 for wrong usage or input.)";

struct Arguments {
  Names ids, cells, settings, variations;
  std::string file, out, reference, reason, shard, accept_with, title;
  CompareOptions compare;
  FigureChoices figures;
  Variant variant;
  bool no_plots = false;
  bool force = false;
  bool resume = false;
  bool replace = false;

  [[nodiscard]] RunOptions case_options(const std::string& suffix = "") const {
    const fs::path usual = ("out" / fs::path(file).stem()) += suffix;
    return {out.empty() ? usual : fs::path(out), !no_plots, force, resume};
  }
  [[nodiscard]] CaseSource source() const { return {file, settings}; }
};

void add_jobs_option(CLI::App& command) {
  command
      .add_option_function<int>("-j,--jobs", set_threads,
                                "Threads to use; default one for each core")
      ->check(CLI::Range(1, 4096));
}

void add_output_options(CLI::App& command, Arguments& given, const std::string& default_out) {
  command.add_option("--out", given.out, "The folder for the results; default " + default_out);
  command.add_flag("--no-plots", given.no_plots, "Do not run gnuplot");
  command.add_flag("--force", given.force,
                   "Overwrite results that this case did not write, and back up those that you "
                   "have changed; a sweep runs again");
  add_jobs_option(command);
}

CLI::App& case_command(CLI::App& app, Arguments& given, const char* name, const char* summary,
                       const std::string& suffix = "") {
  CLI::App& command = *app.add_subcommand(name, summary);
  command.add_option("CASE", given.file, "A case file")->required();
  command.add_option("--set", given.settings, "KEY=VALUE, such as mesh.cells=320; may be repeated")
      ->allow_extra_args(false);
  add_output_options(command, given, "out/NAME" + suffix + " for NAME.toml");
  return command;
}

void add_study_commands(CLI::App& app, Arguments& given) {
  app.add_subcommand("list", "Name the studies, equations, schemes and exact solutions")
      ->callback(list_everything);

  auto* reproducing =
      app.add_subcommand("reproduce", "Run studies, judge them and write the report");
  reproducing->add_option(
      "ID", given.ids,
      "Studies or their files, or 'paper' for its tables and figures; default all");
  add_output_options(*reproducing, given, "out/NAME for NAME.toml, and otherwise out");
  reproducing->add_option("--figure-width", given.figures.width_mm,
                          "In millimetres; default 140, or as in the last run into this folder");
  reproducing->add_option("--figure-style", given.figures.style_file,
                          "A file of gnuplot commands for every figure; the folder keeps a copy");
  reproducing->add_option("--table-width", given.figures.tables.width_mm,
                          "In millimetres; a table that cannot fit it spans both columns");
  reproducing->add_flag("--bare-tables", given.figures.tables.bare,
                        "Write only each tabular, for your own float and caption");
  reproducing->add_option("--title", given.title, "Of the report");
  reproducing->add_flag("--plain", given.variant.plain,
                        "Run each scheme's plain form, in place of its kernels");
  reproducing
      ->add_option("--scheme", given.variant.scheme,
                   "Run the studies for this scheme, and hold it to its promises")
      ->check(
          [](const std::string& name) { return name.empty() ? "needs the name of a scheme" : ""; });
  reproducing->add_option("--accept-with", given.accept_with,
                          "A command that accepts the studies, for the advice after a failure");
  reproducing->callback([&] {
    reproduce(given.ids, given.reference,
              {given.out, !given.no_plots, given.force, given.figures, given.variant,
               given.accept_with, given.title});
  });

  auto* accepting = app.add_subcommand("accept", "Rewrite stored references, and show what moved");
  accepting->add_option("ID", given.ids, "Studies or their files, or 'all'")->required();
  accepting->add_option("--reason", given.reason, "Why they move; it is needed, and recorded")
      ->envname("SHORTPULSE_REASON");
  accepting->add_flag("--replace", given.replace,
                      "Take over the values that another file of the same name has stored");
  add_jobs_option(*accepting);
  accepting->callback([&] { accept(given.ids, given.reason, given.reference, given.replace); });

  for (CLI::App* command : {reproducing, accepting}) {
    command->add_option(
        "--reference", given.reference,
        "The folder of references; default the program's own, or reference/ beside a study's file");
  }
}

void add_case_commands(CLI::App& app, Arguments& given) {
  CLI::App& running = case_command(app, given, "run", "Run one simulation");
  running.add_flag("--resume", given.resume, "Go on from the checkpoint in the folder");
  running.callback([&] {
    const CaseSource source = given.source();
    run_case(read_user_case(source.document, source.folder), given.case_options());
  });

  CLI::App& converging = case_command(app, given, "converge", "Tabulate errors and orders");
  converging.add_option("--cells", given.cells, "Numbers of cells, such as 40,80,160")
      ->required()
      ->delimiter(',')
      ->allow_extra_args(false);
  converging.callback([&] { converge(given.source(), given.cells, given.case_options()); });

  CLI::App& comparing =
      case_command(app, given, "compare", "Verify another solver's answers", "-compare");
  comparing.add_option("FILE", given.compare.files, "Its answers, in any order")->required();
  comparing
      .add_option("--sizes", given.compare.sizes,
                  "Each file's mesh width or step, as A,B,C; default one over its places")
      ->delimiter(',')
      ->allow_extra_args(false);
  comparing.add_option("--order", given.compare.order,
                       "Fail if the order of the two finest files is 0.35 short of this");
  comparing.add_option("--within", given.compare.within,
                       "Fail if the finest file is farther from the truth");
  comparing
      .add_option("--at", given.compare.at, "y: compare the fields, rho, x and z at equal labels y")
      ->check(CLI::IsMember({"x", "y"}));
  comparing.add_flag("--averages", given.compare.averages,
                     "Each row is the mean over a cell, and gives its centre");
  comparing.callback(
      [&] { compare_files(given.source(), given.compare, given.case_options("-compare")); });

  CLI::App& sweeping = case_command(app, given, "sweep", "Run every combination of some settings");
  sweeping
      .add_option("--vary", given.variations, "KEY=A,B,C or KEY=FIRST:STEP:LAST; may be repeated")
      ->required()
      ->allow_extra_args(false);
  sweeping.add_option("--shard", given.shard, "I/N: only every Nth run from the Ith, and no table");
  sweeping.callback(
      [&] { sweep(given.source(), given.variations, given.shard, given.case_options()); });

  case_command(app, given, "solitons", "List the solitons that a pulse holds").callback([&] {
    list_solitons(given.source(), given.case_options());
  });
}

int run_command_line(int count, char** words) {
  CLI::App app("Discontinuous Galerkin solvers for short pulse type equations", "shortpulse");
  app.set_version_flag("--version", [] { return describe(build()); });
  app.footer(examples);
  app.require_subcommand(0, 1);
  Arguments given;
  add_study_commands(app, given);
  add_case_commands(app, given);
  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (app.get_subcommands().empty()) throw InputError("a command is needed\n\n{}", app.help());
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw Failure("cannot write to standard output");
  return 0;
}

int report(const std::exception& error, int status) {
  say(std::string("shortpulse: ") + error.what());
  die_if_signalled();
  return status;
}

/// A user's scheme is added before main() begins, where nothing could catch its refusal.
[[gnu::constructor(101)]] void explain_early_errors() {
  std::set_terminate([] {
    try {
      if (std::current_exception()) throw;
    } catch (const InvalidArgument& error) {
      std::fprintf(stderr, "shortpulse: %s\n", error.what());
      std::_Exit(2);
    } catch (const std::exception& error) {
      std::fprintf(stderr, "shortpulse: %s\n", error.what());
    }
    std::abort();
  });
}

}  // namespace
}  // namespace shortpulse::harness

/// Every program's main() calls this. `data` is the folder of our studies, unless it is empty.
// NOLINTNEXTLINE(misc-use-internal-linkage)
int shortpulse_main(int count, char** words, const char* data) {
  using namespace shortpulse::harness;
  try {
    if (*data != '\0') set_data_folder(data);
    handle_signals();
    shortpulse::set_threads(usable_cores());
    const int status = run_command_line(count, words);
    die_if_signalled();
    return status;
  } catch (const InputError& error) {
    return report(error, 2);
  } catch (const shortpulse::InvalidArgument& error) {
    return report(error, 2);
  } catch (const std::bad_alloc&) {
    return report(Failure("out of memory; use fewer cells"), 1);
  } catch (const std::exception& error) {
    return report(error, 1);
  }
}
