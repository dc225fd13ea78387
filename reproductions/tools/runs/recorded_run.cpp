#include "tools/runs/recorded_run.hpp"

#include <algorithm>
#include <shortpulse/exceptions.hpp>
#include <shortpulse/parallel.hpp>
#include <utility>

#include "common/io/console.hpp"
#include "common/io/csv.hpp"
#include "common/io/failure.hpp"
#include "common/io/progress.hpp"
#include "tools/plots/plots.hpp"
#include "tools/runs/assessment.hpp"
#include "tools/runs/profile_files.hpp"
#include "tools/runs/remarks.hpp"
#include "tools/runs/watch.hpp"

namespace shortpulse::harness {
namespace {

class RecordedRun {
 public:
  RecordedRun(const UserCase& solved, const std::optional<Scattering>& scattering,
              CheckedSolve solve, Checkpoint progress, OutputFolder& folder,
              const RunOptions& options)
      : case_(solved),
        scattering_(scattering),
        progress_(std::move(progress)),
        folder_(folder),
        options_(options),
        solve_(std::move(solve)),
        files_(std::in_place, solved, folder, progress_) {}

  void complete() {
    try {
      conclude(solve_.finish(
          {.progress = [&](const SolveProgress& at) { attend(at); },
           .seconds = std::min(case_.output.checkpoint_seconds, SolveObservers().seconds),
           .step = [&](Simulation& run) { untimed([&] { watch_.follow(run); }); },
           .snapshot = [&](auto index,
                           const Snapshot& now) { untimed([&] { write(index, now); }); },
           .restart = [&] { start_again(); }}));
    } catch (const Interrupted&) {
      const SignalsDeferred while_saving;
      save();
      throw Interrupted(fmt::format("interrupted at t = {:g}; go on with --resume", run().time()));
    } catch (const Breakdown& breakdown) {
      summary_ = {solve_.so_far(), "failed"};
      summary_.message = breakdown.what();
      if (solve_.prepare().breaking_time == breakdown.time()) {
        summary_.fold_time = breakdown.time();
        summary_.message +=
            ". In the case, write scheme = \"integration\" and mesh.periodic = true";
      }
    }
    untimed([&] { deliver(); });
  }

 private:
  Simulation& run() { return solve_.simulation(); }

  /// The seconds that are reported are those of solving, without output.
  void untimed(const std::function<void()>& output) {
    progress_.seconds += now_in_seconds() - timed_from_;
    output();
    timed_from_ = now_in_seconds();
  }

  void catch_up() { progress_.plot_data.catch_up(); }

  void write(std::size_t index, const Snapshot& now) {
    if (index >= case_.outputs.size()) return;
    for (const std::string& warning : files_->append(now)) watch_.warn_once(warning);
    watch_.look_at(index, now);
  }

  void attend(const SolveProgress& at) {
    catch_up();
    stop_if_requested();
    if (!options_.quiet) meter_.show(at.stage, at.fraction);
    if (at.can_save && now_in_seconds() >= next_checkpoint_) untimed([&] { save(); });
  }

  void start_again() {
    fs::remove(folder_.root() / checkpoint_name);  // its files are about to be written again
    progress_ = {progress_.build, progress_.cases, progress_.accuracy, progress_.with_frames,
                 progress_.seconds};
    files_.emplace(case_, folder_, progress_);
  }

  void save() {
    const double start = now_in_seconds();
    files_->mark(progress_);
    catch_up();
    progress_.solve = solve_.save();
    folder_.write(checkpoint_name, to_bytes(progress_));
    sync_folder(folder_.root());
    progress_.solve = {};
    // However large the state, checkpoints take no more than a twentieth of the time.
    next_checkpoint_ =
        start + std::max(case_.output.checkpoint_seconds, 20 * (now_in_seconds() - start));
  }

  void conclude(SolveResult result) {
    summary_ = watch_.conclude(std::move(result));
    if (scattering_)
      summary_.solitons = check_solitons(*scattering_, run().snapshot(), summary_.fraction_left);
  }

  void deliver() {
    catch_up();
    const bool can_resume = summary_.status != "failed";
    // Should anything below fail, --resume has only that left to do.
    if (can_resume && (options_.plots || fs::exists(folder_.root() / checkpoint_name))) save();
    files_->publish(folder_);
    write_histories();
    const std::optional<std::string> undrawn = draw();
    if (undrawn && summary_.status == "ok") {
      summary_.status = "incomplete";
      summary_.message = *undrawn + ". The results are whole, and --resume draws the plots";
    } else if (undrawn) {
      summary_.warnings.push_back(*undrawn);
    }
    write_summary();
    if (!undrawn || !can_resume) fs::remove(folder_.root() / checkpoint_name);
    if (summary_.status != "ok") throw Failure("{}", summary_.message);
  }

  Names invariant_names() {
    Names names;
    for (const auto& entry : run().invariants()) names.push_back(entry.first);
    return names;
  }

  void write_histories() {
    Names header{"t"};
    for (const std::string& name : invariant_names())
      header.insert(header.end(), {name, name + "_drift"});
    std::string text = csv_line(header);
    for (const auto& row : progress_.plot_data.history)
      text += fmt::format("{}\n", fmt::join(row, ","));
    folder_.write(invariants_name, text);
    if (!case_.laboratory) return;
    text = "z_mm,duration_fs,peak_w_per_cm2\n";
    for (const PulseMeasures& at : progress_.plot_data.measures) {
      if (at.peak_w_per_cm2 == 0) continue;
      text +=
          fmt::format("{:.14g},{:.7g},{:.7g}\n", at.distance_mm, at.duration_fs, at.peak_w_per_cm2);
    }
    folder_.write("propagation.csv", text);
  }

  /// Returns why a plot is missing, if one is.
  std::optional<std::string> draw() {
    if (!options_.plots) return std::nullopt;
    if (!progress_.with_frames)
      watch_.warn_once("the run began with --no-plots, so it kept no profiles to draw");
    try {
      const auto failures =
          parallel_map(run_plots(progress_.plot_data, case_, invariant_names(), summary_.fold_time),
                       [&](const Plot& plot) { return write_plot(folder_, plot, true); });
      const auto failed =
          std::ranges::find_if(failures, [](const auto& why) { return why.has_value(); });
      if (failed == failures.end()) return std::nullopt;
      stop_if_requested();
      return *failed;
    } catch (const Interrupted&) {
      return "interrupted while drawing";
    }
  }

  void write_summary() {
    summary_.time = run().time();
    summary_.cells = case_.adapts_mesh() || case_.edges ? run().snapshot().mesh().cells()
                                                        : solve_.prepare().cells;
    summary_.degree = run().method().degree;
    summary_.statistics = run().statistics();
    summary_.seconds = progress_.seconds;
    summary_.measures = progress_.plot_data.measures;
    summary_.warnings.insert(summary_.warnings.begin(), progress_.warnings.begin(),
                             progress_.warnings.end());
    folder_.write(summary_name, to_json(summary_, case_));
    if (options_.quiet) return;
    tell({{.warnings = summary_.warnings}});
    say(fmt::format("{}\nresults are in {}", to_words(summary_, case_), folder_.root().string()));
  }

  const UserCase& case_;
  const std::optional<Scattering>& scattering_;
  Checkpoint progress_;
  OutputFolder& folder_;
  const RunOptions& options_;
  double timed_from_ = now_in_seconds();
  CheckedSolve solve_;
  Watch watch_{case_, progress_};
  std::optional<ProfileFiles> files_;
  Summary summary_;
  ProgressMeter meter_{[this] { return advice_on_cost(case_); }};
  double next_checkpoint_ = now_in_seconds() + case_.output.checkpoint_seconds;
};

}  // namespace

void run_and_record(const UserCase& solved, const std::optional<Scattering>& scattering,
                    CheckedSolve solve, Checkpoint progress, OutputFolder& folder,
                    const RunOptions& options) {
  RecordedRun(solved, scattering, std::move(solve), std::move(progress), folder, options)
      .complete();
}

}  // namespace shortpulse::harness
