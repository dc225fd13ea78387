#include "runs/recorded_run.hpp"

#include <algorithm>
#include <shortpulse/detail/parallel.hpp>
#include <shortpulse/exceptions.hpp>
#include <shortpulse/fold.hpp>
#include <utility>

#include "io/console.hpp"
#include "io/csv.hpp"
#include "io/failure.hpp"
#include "plots/plots.hpp"
#include "runs/assessment.hpp"
#include "runs/profile_files.hpp"

namespace shortpulse::harness {
namespace {

class Attempt {
 public:
  Attempt(const Case& solved, const std::optional<Scattering>& scattering, Checkpoint progress,
          OutputFolder& folder, const RunOptions& options)
      : case_(solved),
        scattering_(scattering),
        progress_(std::move(progress)),
        folder_(folder),
        options_(options),
        team_(timed([&] { return Team(solved, progress_.plan.tolerance); })),
        files_(solved, folder, progress_) {
    const bool resumed = !progress_.state.numbers.empty();
    if (solved.pulse) {
      const Snapshot start = main_.snapshot();
      bulk_ = bulk_of(start);
      if (const auto warning = lost_between_cells(solved, start)) warn_once(*warning);
    }
    if (resumed) {
      main_.restore(std::exchange(progress_.state, {}));
      team_.restore_companions(std::exchange(progress_.companions, {}));
    } else {
      follow();
    }
  }

  std::optional<Checkpoint> complete() {
    try {
      if (const std::optional<double> tolerance = advance()) return tightened(*tolerance);
      conclude();
    } catch (const Interrupted&) {
      save();
      files_.publish();
      throw Interrupted(fmt::format("interrupted at t = {:g}; go on with --resume", main_.time()));
    } catch (const Breakdown& breakdown) {
      summary_.status = "failed";
      summary_.message = breakdown.what();
    }
    deliver();
    return std::nullopt;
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
  void warn_once(const std::string& message) {
    if (std::ranges::count(progress_.warnings, message) == 0) progress_.warnings.push_back(message);
  }
  void follow() { progress_.sketch.follow(main_, case_, progress_.with_frames); }

  /// Returns a tighter tolerance as soon as one is seen to be needed.
  std::optional<double> advance() {
    const Plan& plan = progress_.plan;
    const std::vector<double> stops = case_.stops();
    for (std::size_t& index = progress_.outputs_written; index < stops.size(); ++index) {
      if (plan.breaking_time >= 0 && stops[index] >= plan.breaking_time) {
        summary_.fold_time = plan.breaking_time;
        throw Breakdown(plan.breaking_time,
                        "the wave breaks, and e0 cannot follow a multivalued profile; "
                        "use a hodograph scheme, such as integration or h1");
      }
      for (bool arrived = false; !arrived;) {
        arrived = advance_a_while(stops[index]);
        attend(main_.time(), plan.attempts == 1 ? "solving" : "solving again, tighter");
      }
      const Snapshot now = main_.snapshot();
      team_.compare(now, progress_.distances);
      if (team_.is_checked()) {
        const auto tolerance =
            next_tolerance(case_, plan.tolerance, progress_.distances, now.time, plan.attempts);
        if (tolerance) return tolerance;
      }
      if (index >= case_.outputs.size()) continue;
      if (files_.append(now) > 0)
        warn_once("a probe lies outside the profile at some times, and has no row there");
      if (progress_.with_frames) progress_.sketch.keep_profile(now, case_, index);
    }
    return std::nullopt;
  }

  bool advance_a_while(double target) {
    double following = 0;
    const bool arrived = timed([&] {
      return team_.advance(target, std::min(case_.checkpoint_seconds, 0.2), [&] {
        following -= now_in_seconds();
        follow();
        following += now_in_seconds();
      });
    });
    progress_.seconds -= following;
    return arrived;
  }

  void attend(double time, const char* task) {
    stop_if_requested();
    if (!options_.quiet) show_progress(task, time / case_.end);
    if (now_in_seconds() >= next_checkpoint_) save();
  }

  Checkpoint tightened(double tolerance) {
    fs::remove(folder_.root() / checkpoint_name);  // its files are about to be written again
    Plan plan = progress_.plan;
    plan.tolerance = tolerance;
    ++plan.attempts;
    return {.build = progress_.build,
            .plan = plan,
            .with_frames = progress_.with_frames,
            .seconds = progress_.seconds,
            .cases = progress_.cases};
  }

  void save() {
    const double start = now_in_seconds();
    files_.mark(progress_);
    progress_.state = main_.save();
    progress_.companions = team_.save_companions();
    folder_.write(checkpoint_name, to_bytes(progress_));
    progress_.state = {};
    progress_.companions = {};
    // However large the state, checkpoints take no more than a twentieth of the time.
    next_checkpoint_ = start + std::max(case_.checkpoint_seconds, 20 * (now_in_seconds() - start));
  }

  void conclude() {
    if (scheme(case_.method.scheme).marches) {
      summary_.fold_time = main_.fold_time();
      summary_.fold_time_error = team_.fold_error();
    } else if (case_.route() != Route::direct) {
      summary_.fold_time = first_fold(case_.problem(), case_.method, case_.end,
                                      [&](double time) { attend(time, "looking for a fold"); });
    }
    if (const auto time = team_.grazing_time()) {
      warn_once(fmt::format(
          "near t = {:.4g} the profile comes so close to a fold that this accuracy cannot tell",
          *time));
    }
    if (case_.exact) summary_.errors = errors(main_.snapshot(), *case_.exact);
    summary_.fraction_left = fraction_left(case_, main_.invariants(), bulk_);
    if (scattering_)
      summary_.solitons = check_solitons(*scattering_, main_.snapshot(), summary_.fraction_left);
    assess(case_, progress_, summary_);
  }

  void deliver() {
    const bool can_resume = summary_.status != "failed";
    // Should anything below fail, --resume has only that left to do.
    if (can_resume && (options_.plots || fs::exists(folder_.root() / checkpoint_name))) save();
    files_.publish();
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
    for (const auto& entry : main_.invariants()) names.push_back(entry.first);
    return names;
  }

  void write_histories() {
    Names header{"t"};
    for (const std::string& name : invariant_names())
      header.insert(header.end(), {name, name + "_drift"});
    std::string text = csv_line(header);
    for (const auto& row : progress_.sketch.history)
      text += fmt::format("{}\n", fmt::join(row, ","));
    folder_.write(invariants_name, text);
    if (!case_.laboratory) return;
    text = "z_mm,duration_fs,peak_w_per_cm2\n";
    for (const PulseMeasures& station : progress_.sketch.stations) {
      if (station.peak_w_per_cm2 == 0) continue;
      text += fmt::format("{:.14g},{:.7g},{:.7g}\n", station.distance_mm, station.duration_fs,
                          station.peak_w_per_cm2);
    }
    folder_.write("propagation.csv", text);
  }

  /// Returns why a plot is missing, if one is.
  std::optional<std::string> draw() {
    if (!options_.plots) return std::nullopt;
    if (!progress_.with_frames)
      warn_once("the run began with --no-plots, so it kept no profiles to draw");
    try {
      const auto failures =
          parallel_map(run_plots(progress_.sketch, case_, invariant_names()),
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
    summary_.time = main_.time();
    summary_.cells = case_.adapts_mesh() ? main_.snapshot().mesh().cells() : case_.cells;
    summary_.degree = main_.method().degree;
    summary_.invariants = main_.invariants();
    summary_.fraction_left = fraction_left(case_, summary_.invariants, bulk_);
    summary_.statistics = main_.statistics();
    summary_.seconds = progress_.seconds;
    summary_.stations = progress_.sketch.stations;
    summary_.warnings.insert(summary_.warnings.begin(), progress_.warnings.begin(),
                             progress_.warnings.end());
    folder_.write(summary_name, to_json(summary_, case_));
    for (const std::string& warning : summary_.warnings) tell("warning: " + warning);
    tell(fmt::format("{}\nresults are in {}", to_words(summary_, case_), folder_.root().string()));
  }

  const Case& case_;
  const std::optional<Scattering>& scattering_;
  Checkpoint progress_;
  OutputFolder& folder_;
  const RunOptions& options_;
  Team team_;
  Simulation& main_ = team_.main();
  ProfileFiles files_;
  Summary summary_;
  double bulk_ = 0;
  double next_checkpoint_ = now_in_seconds() + case_.checkpoint_seconds;
};

}  // namespace

std::optional<Checkpoint> attempt(const Case& solved, const std::optional<Scattering>& scattering,
                                  Checkpoint progress, OutputFolder& folder,
                                  const RunOptions& options) {
  return Attempt(solved, scattering, std::move(progress), folder, options).complete();
}

}  // namespace shortpulse::harness
