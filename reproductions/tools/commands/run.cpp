#include <utility>

#include "common/io/console.hpp"
#include "common/io/failure.hpp"
#include "common/io/installation.hpp"
#include "common/io/progress.hpp"
#include "tools/commands/commands.hpp"
#include "tools/runs/assessment.hpp"
#include "tools/runs/profile_files.hpp"
#include "tools/runs/remarks.hpp"
#include "tools/runs/scheme_print.hpp"
#include "tools/runs/summary.hpp"
#include "upgrade/runs/identity.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* run_command = "run";

/// Also makes `asked` the case as it was read when the checkpoint was written.
Checkpoint load_checkpoint(const fs::path& folder, UserCase& asked) try {
  const fs::path file = folder / checkpoint_name;
  Checkpoint checkpoint = parse_checkpoint(read_bytes(file, SIZE_MAX), file.string());
  std::optional<UserCase> same = as_checkpointed(asked, checkpoint, folder);
  if (!same)
    throw InputError("cannot resume: the case has changed since {} was written", file.string());
  asked = std::move(*same);
  const SchemeState scheme = scheme_state(asked, folder);
  if (scheme == SchemeState::changed) {
    throw InputError("cannot resume: the scheme {} has changed since {} was written",
                     asked.method.scheme, file.string());
  }
  if (scheme == SchemeState::unrecorded)
    say("warning: this checkpoint cannot tell whether you have changed your scheme since");
  ProfileFiles::verify(folder, checkpoint);
  if (checkpoint.build != describe(build())) {
    say("warning: the last digits may differ, because the run began with " + checkpoint.build);
  }
  return checkpoint;
} catch (const InputError& error) {
  throw CannotResume(error.what());
}

/// Whether a finished run has a script for its plots, and a picture for each script.
bool has_plots(const OutputFolder& folder) {
  bool any = false;
  for (const std::string& name : folder.names()) {
    fs::path file = folder.root() / name;
    if (file.extension() != ".gp") continue;
    if (!fs::exists(file.replace_extension(file.stem() == "animation" ? "gif" : "png")))
      return false;
    any = true;
  }
  return any;
}

Checkpoint plan_afresh(UserCase& asked, const RunOptions& options) {
  if (options.resume && !options.quiet) {
    say(has_finished(asked, options.out) ? "plots are missing, so the run is repeated to draw them"
                                         : "there is no checkpoint, so the run starts from t = 0");
  }
  Checkpoint progress{
      describe(build()), {asked.fingerprint()}, asked.accuracy.value_or(0), options.plots};
  ProgressMeter meter([&] { return advice_on_cost(asked); });
  progress.solve = asked.solver().prepare({.progress = [&](const SolveProgress& at) {
    stop_if_requested();
    if (!options.quiet) meter.show(at.stage, at.fraction);
  }});
  asked.settle(progress.solve);
  if (!asked.adapts_mesh()) progress.cases.push_back(asked.fingerprint());
  return progress;
}

}  // namespace

bool has_finished(const UserCase& asked, const fs::path& folder) {
  const std::string status = read_summary(folder / summary_name)["status"];
  return (status == "ok" || status == "inaccurate") &&
         scheme_state(asked, folder) == SchemeState::same;
}

void run_case(UserCase asked, const RunOptions& options) {
  require_runnable(asked);
  const auto scattering =
      asked.output.solitons ? std::optional(scattering_of(asked)) : std::nullopt;
  const bool resuming = options.resume && fs::exists(options.out / checkpoint_name);
  if (!resuming && (options.resume || !options.force)) {
    const Names recorded = recorded_case(options.out, run_command);
    if (!recorded.empty() && !as_recorded(asked, recorded)) refuse_another_case(options.out);
  }
  OutputFolder folder(options.out, run_command, options.force);
  const bool finished = options.resume && !resuming && has_finished(asked, options.out);
  if (finished && (!options.plots || has_plots(folder))) {
    auto summary = read_summary(options.out / summary_name);
    if (summary["status"] != "ok") throw Failure("{}", summary["message"]);
    say("this run has already finished");
    return;
  }
  folder.require_own(ProfileFiles::names(asked));
  folder.require_own({summary_name, invariants_name});
  if (!resuming) folder.require_own({resolved_name});
  if (!options.quiet) tell({{.notes = asked.notes}});

  Checkpoint progress =
      resuming ? load_checkpoint(options.out, asked) : plan_afresh(asked, options);
  asked.settle(progress.solve);
  // Setting the runs up may still refuse the data, so the earlier results stay until it is done.
  const double began = now_in_seconds();
  CheckedSolve solve = asked.solver(std::exchange(progress.solve, {}));
  (void)solve.simulation();
  progress.seconds += now_in_seconds() - began;
  if (!resuming) {
    folder.start_afresh(progress.cases);
    record_scheme(asked, solve.prepare(), folder);
    folder.write(resolved_name, to_toml(asked.document));
    if (!asked.samples.csv.empty()) folder.write(resolved_samples_name, asked.samples.csv);
  }
  run_and_record(asked, scattering, std::move(solve), std::move(progress), folder, options);
}

}  // namespace shortpulse::harness
