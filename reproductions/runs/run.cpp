#include "runs/run.hpp"

#include <algorithm>
#include <chrono>
#include <shortpulse/exceptions.hpp>
#include <shortpulse/fold.hpp>
#include <utility>

#include "io/console.hpp"
#include "io/csv.hpp"
#include "io/failure.hpp"
#include "io/installation.hpp"
#include "io/parallel.hpp"
#include "runs/plan.hpp"
#include "runs/profiles.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* command = "run";
constexpr const char* checkpoint_name = "checkpoint.bin";
constexpr const char* summary_name = "summary.json";
constexpr const char* solution_name = "solution.csv";
constexpr const char* probes_name = "probes.csv";
constexpr const char* resolved_name = "resolved.toml";
constexpr const char* invariants_name = "invariants.csv";

double now_in_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

/// A case with its resolution settled, on its way from a checkpoint, or the start, to its end.
class Run {
 public:
  Run(const Case& solved, Checkpoint progress, OutputFolder& folder, const RunOptions& options)
      : case_(solved),
        progress_(std::move(progress)),
        folder_(folder),
        options_(options),
        simulation_(timed([&] { return Simulation(solved.problem(), solved.method); })),
        solution_(folder.claim(solution_name), progress_.solution),
        probes_(folder.claim(probes_name), progress_.probes) {
    if (!progress_.state.numbers.empty()) {
      simulation_.restore(std::exchange(progress_.state, {}));
      return;
    }
    solution_.append(solution_header(case_));
    probes_.append(probes_header(case_));
    progress_.sketch.follow(simulation_, case_, progress_.with_frames);
  }

  void complete() {
    try {
      advance();
      assess();
    } catch (const Interrupted&) {
      save();
      publish();
      throw Interrupted(
          fmt::format("interrupted at t = {:g}; go on with --resume", simulation_.time()));
    } catch (const Breakdown& breakdown) {
      summary_.status = "failed";
      summary_.message = breakdown.what();
    }
    // Should anything below fail, --resume has only that left to do.
    if (has_checkpoint() && summary_.status != "failed") save();
    publish();
    write_history();
    const std::optional<std::string> plot_failure = draw();
    write_summary();
    fs::remove(folder_.root() / checkpoint_name);
    if (summary_.status != "ok") throw Failure("{}", summary_.message);
    if (plot_failure) throw Failure("{}", *plot_failure);
  }

 private:
  template <class Action>
  std::invoke_result_t<Action> timed(const Action& action) {
    const double start = now_in_seconds();
    auto result = action();
    progress_.seconds += now_in_seconds() - start;
    return result;
  }

  void tell(const std::string& message) const {
    if (!options_.quiet) say(message);
  }
  void warn(const std::string& message) {
    summary_.warnings.push_back(message);
    tell("warning: " + message);
  }

  void advance() {
    const double breaking = progress_.plan.breaking_time;
    const std::vector<double> stops = case_.stops();
    for (std::size_t& index = progress_.outputs_written; index < stops.size(); ++index) {
      if (breaking >= 0 && stops[index] >= breaking) {
        summary_.fold_time = breaking;
        throw Breakdown(breaking,
                        "the wave breaks, and e0 cannot follow a multivalued profile; "
                        "use a hodograph scheme, such as integration or h1");
      }
      while (timed([&] { return simulation_.step_towards(stops[index]); })) {
        progress_.sketch.follow(simulation_, case_, progress_.with_frames);
        attend(simulation_.time(), "solving");
      }
      if (index < case_.outputs.size()) write_profile(index);
    }
  }

  void attend(double time, const char* task) {
    stop_if_requested();
    if (!options_.quiet) show_progress(task, time / case_.end);
    if (now_in_seconds() >= next_checkpoint_) save();
  }

  void write_profile(std::size_t index) {
    const Snapshot now = simulation_.snapshot();
    append_solution(solution_, now, case_.points_per_cell());
    if (append_probes(probes_, now, case_.probes) > 0 && !std::exchange(warned_of_probes_, true)) {
      warn(fmt::format("at t = {:g} a probe lies outside the profile, and has no row", now.time));
    }
    if (progress_.with_frames) progress_.sketch.keep_profile(now, case_, index);
  }

  [[nodiscard]] bool has_checkpoint() const { return fs::exists(folder_.root() / checkpoint_name); }

  void save() {
    const double start = now_in_seconds();
    progress_.solution = solution_.mark();
    progress_.probes = probes_.mark();
    progress_.state = simulation_.save();
    folder_.write(checkpoint_name, to_bytes(progress_));
    progress_.state = {};
    // However large the state, checkpoints take no more than a twentieth of the time.
    next_checkpoint_ = start + std::max(case_.checkpoint_seconds, 20 * (now_in_seconds() - start));
  }

  void publish() {
    solution_.publish();
    probes_.publish();
  }

  void assess() {
    if (case_.route() != Route::direct) {
      summary_.fold_time = first_fold(case_.problem(), case_.method, case_.end,
                                      [&](double time) { attend(time, "looking for a fold"); });
    }
    if (case_.exact) summary_.errors = errors(simulation_.snapshot(), *case_.exact);

    const Plan& plan = progress_.plan;
    double estimate = plan.error_estimate;
    std::string cause = "refining the mesh and the steps stopped helping";
    for (const Doubt& doubt : case_.doubts) {
      if (doubt.size > (plan.accuracy > 0 ? plan.accuracy : 1e-6)) warn(doubt.cause);
      if (doubt.size > estimate) std::tie(estimate, cause) = std::pair(doubt.size, doubt.cause);
    }
    if (plan.accuracy == 0) return;
    summary_.error_estimate = estimate;
    if (estimate <= plan.accuracy) return;
    summary_.status = "inaccurate";
    summary_.message = fmt::format("the accuracy {:g} was not met; {:.1e} was reached, because {}",
                                   plan.accuracy, estimate, cause);
  }

  Names invariant_names() {
    Names names;
    for (const auto& entry : simulation_.invariants()) names.push_back(entry.first);
    return names;
  }

  void write_history() {
    Names header{"t"};
    for (const std::string& name : invariant_names()) {
      header.insert(header.end(), {name, name + "_drift"});
    }
    std::string text = csv_line(header);
    for (const auto& row : progress_.sketch.history)
      text += fmt::format("{}\n", fmt::join(row, ","));
    folder_.write(invariants_name, text);
  }

  std::optional<std::string> draw() {
    if (!options_.plots) return std::nullopt;
    if (!progress_.with_frames)
      warn("the run began with --no-plots, so it kept no profiles to draw");
    const auto failures =
        parallel_map(run_plots(progress_.sketch, case_, invariant_names()),
                     [&](const Plot& plot) { return write_plot(folder_, plot, true); });
    const auto failed =
        std::ranges::find_if(failures, [](const auto& why) { return why.has_value(); });
    return failed == failures.end() ? std::nullopt : *failed;
  }

  void write_summary() {
    summary_.time = simulation_.time();
    summary_.invariants = simulation_.invariants();
    summary_.statistics = simulation_.statistics();
    summary_.seconds = progress_.seconds;
    summary_.fraction_left = fraction_left(case_, summary_.invariants);
    folder_.write(summary_name, to_json(summary_, case_));
    tell(fmt::format("{}\nresults are in {}", to_words(summary_, case_), folder_.root().string()));
  }

  const Case& case_;
  Checkpoint progress_;
  OutputFolder& folder_;
  const RunOptions& options_;
  Simulation simulation_;
  GrowingFile solution_;
  GrowingFile probes_;
  Summary summary_;
  double next_checkpoint_ = now_in_seconds() + case_.checkpoint_seconds;
  bool warned_of_probes_ = false;
};

Checkpoint load_checkpoint(const fs::path& folder, const std::string& fingerprint) {
  const fs::path file = folder / checkpoint_name;
  Checkpoint checkpoint = parse_checkpoint(read_bytes(file, SIZE_MAX), file.string());
  if (std::ranges::count(checkpoint.cases, fingerprint) == 0) {
    throw InputError("cannot resume: the case has changed since {} was written", file.string());
  }
  GrowingFile::verify(folder / solution_name, checkpoint.solution);
  GrowingFile::verify(folder / probes_name, checkpoint.probes);
  if (checkpoint.build != describe(build())) {
    say("warning: the last digits may differ, because the run began with " + checkpoint.build);
  }
  return checkpoint;
}

void start_afresh(OutputFolder& folder, const Case& solved, const Names& fingerprints) {
  folder.clear();
  record_case(folder.root(), command, fingerprints);
  folder.write(resolved_name, to_toml(solved.document));
  if (!solved.samples.empty()) folder.write(resolved_samples_name, solved.samples);
}

}  // namespace

bool has_finished(const fs::path& folder) {
  return fs::exists(folder / summary_name) &&
         read_summary(folder / summary_name)["status"] != "failed";
}

void run_case(Case asked, const RunOptions& options) {
  require_runnable(asked);
  const std::string fingerprint = asked.fingerprint();
  const bool resuming = options.resume && fs::exists(options.out / checkpoint_name);
  if (!resuming && (options.resume || !options.force)) {
    require_same_case(options.out, command, fingerprint);
  }
  OutputFolder folder(options.out, command, options.force);
  for (const char* name :
       {summary_name, solution_name, probes_name, resolved_name, invariants_name}) {
    if (!folder.is_foreign(name)) continue;
    throw InputError("{} was not written by shortpulse; choose another --out, or use --force",
                     (options.out / name).string());
  }
  if (options.resume && !resuming && has_finished(options.out)) {
    auto summary = read_summary(options.out / summary_name);
    if (summary["status"] != "ok") throw Failure("{}", summary["message"]);
    say("this run has already finished");
    return;
  }
  if (!options.quiet) {
    for (const std::string& note : asked.notes) say("note: " + note);
    if (options.resume && !resuming) say("there is no checkpoint, so the run starts from t = 0");
  }

  Checkpoint progress =
      resuming ? load_checkpoint(options.out, fingerprint)
               : Checkpoint{describe(build()), make_plan(asked, options.quiet), options.plots};
  if (asked.accuracy)
    asked.settle(progress.plan.cells, progress.plan.degree, progress.plan.tolerance);
  if (!resuming) {
    progress.cases = {fingerprint, asked.fingerprint()};
    start_afresh(folder, asked, progress.cases);
  }
  Run(asked, std::move(progress), folder, options).complete();
}

}  // namespace shortpulse::harness
