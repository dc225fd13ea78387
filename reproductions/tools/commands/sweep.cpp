#include <algorithm>
#include <atomic>
#include <shortpulse/parallel.hpp>

#include "common/io/console.hpp"
#include "common/io/csv.hpp"
#include "common/io/failure.hpp"
#include "common/io/installation.hpp"
#include "common/io/limits.hpp"
#include "common/output/print.hpp"
#include "tools/commands/commands.hpp"
#include "tools/commands/variations.hpp"
#include "tools/runs/remarks.hpp"
#include "tools/runs/scheme_print.hpp"
#include "tools/runs/summary.hpp"
#include "upgrade/runs/identity.hpp"

namespace shortpulse::harness {
namespace {

constexpr const char* sweep_command = "sweep";
constexpr std::size_t most_curves = 12;  // that a key can name and a reader tell apart

using Outcome = std::map<std::string, std::string>;

/// One of the lists of a run's summary.
Names list_in(const Outcome& outcome, const char* key) {
  Names list;
  while (true) {
    const auto entry = outcome.find(fmt::format("{}.{}", key, list.size()));
    if (entry == outcome.end()) return list;
    list.push_back(entry->second);
  }
}

class Sweep {
 public:
  Sweep(const CaseSource& source, const Names& variations, const RunOptions& options)
      : source_(source), options_(options) {
    for (const std::string& text : variations) {
      const Variation variation = read_variation(text);
      if (std::ranges::count(variations_, variation.key, &Variation::key) > 0) {
        throw InputError("--vary: {} is given twice", quote(variation.key));
      }
      if (variation.key.starts_with("parameters.") && !source.document.has(variation.key)) {
        throw InputError("--vary: the case has no {} to vary", quote(variation.key));
      }
      variations_.push_back(variation);
      size_ *= variation.values.size();
      if (size_ > limits::sweep_runs) {
        throw InputError("--vary: the limit is {} combinations", limits::sweep_runs);
      }
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// One bad combination is a failed run. If the first hundred are all bad, the input is.
  void require_one_runnable() const {
    std::exception_ptr first;
    for (std::size_t run = 0; run < size_; run += 1 + size_ / 100) {
      try {
        require_runnable(case_of(run));
        return;
      } catch (const InputError&) {
        if (!first) first = std::current_exception();
      }
    }
    std::rethrow_exception(first);
  }

  [[nodiscard]] Outcome perform(std::size_t run) const {
    Outcome outcome;
    fs::path folder;
    try {
      stop_if_requested();
      UserCase varied = case_of(run);
      // The fingerprint keeps the runs of a changed case from passing for this one's.
      for (const std::string& fingerprint : fingerprints_of(varied)) {
        const std::string name = fmt::format("runs/{}-{}", label_of(run), fingerprint.substr(0, 8));
        if (!outcome.contains("folder") || fs::exists(options_.out / name))
          outcome["folder"] = name;
      }
      folder = options_.out / outcome["folder"];
      if (options_.force || !has_finished(varied, folder)) {
        const bool resume = !options_.force && scheme_state(varied, folder) == SchemeState::same;
        run_case(std::move(varied), {.out = folder,
                                     .plots = false,
                                     .force = options_.force,
                                     .resume = resume,
                                     .quiet = true});
      }
    } catch (const Interrupted&) {
      throw Interrupted(fmt::format("interrupted; the same command{} goes on from here",
                                    options_.force ? " without --force" : ""));
    } catch (const CannotResume& error) {
      outcome.insert({{"status", "failed"}, {"message", error.cause + "; --force runs it again"}});
      folder.clear();
    } catch (const Busy&) {
      outcome.insert(
          {{"status", "running"}, {"message", "another shortpulse is still working on it"}});
      folder.clear();
    } catch (const std::exception& error) {
      outcome.insert({{"status", "failed"}, {"message", error.what()}});
    }
    if (!folder.empty()) {
      Outcome summary = read_summary(folder / "summary.json");
      summary.merge(outcome);
      outcome = summary;
    }
    if (outcome["status"] != "ok") {
      say(fmt::format("{}: {}", fmt::join(values_of(run), ", "), outcome["message"]));
    }
    return outcome;
  }

  [[nodiscard]] Remarks remarks(std::size_t run, const Outcome& outcome) const {
    Remarks made{fmt::format("{}", fmt::join(values_of(run), ", ")), list_in(outcome, "notes"),
                 list_in(outcome, "warnings")};
    const auto version = outcome.find("build.version");
    if (version != outcome.end() && version->second != build().version) {
      made.warnings.push_back(
          fmt::format("results that shortpulse {} computed are reused; --force computes them again",
                      version->second));
    }
    return made;
  }

  [[nodiscard]] std::string table(std::vector<Outcome> outcomes) const {
    std::set<std::string> measured;
    for (const Outcome& outcome : outcomes) {
      for (const auto& [key, value] : outcome) {
        if (key.starts_with("errors.") || key.ends_with(".drift") || key == "noise" ||
            key == "laboratory.fold_mm" || key.starts_with("laboratory.final.") ||
            key.starts_with("laboratory.shortest.") || key.starts_with("solitons.")) {
          measured.insert(key);
        }
      }
    }
    Names columns{"status", "fold_time", "error_estimate", "fraction_left"};
    columns.insert(columns.end(), measured.begin(), measured.end());
    columns.insert(columns.end(), {"steps", "rhs_evaluations", "seconds", "folder", "message"});
    Names header;
    for (const Variation& variation : variations_) header.push_back(variation.key);
    header.insert(header.end(), columns.begin(), columns.end());
    header.insert(header.end(), {"warnings", "notes"});
    std::string text = csv_line(header);
    for (std::size_t run = 0; run < size_; ++run) {
      Names cells = values_of(run);
      for (const std::string& column : columns) cells.push_back(outcomes[run][column]);
      const Remarks said = remarks(run, outcomes[run]);
      for (const Names* list : {&said.warnings, &said.notes})
        cells.push_back(fmt::format("{}", fmt::join(*list, " | ")));
      text += csv_line(cells);
    }
    return text;
  }

  /// The fold time and the error, or what a laboratory measures, against the first key.
  [[nodiscard]] std::optional<Figure> figure(const std::vector<Outcome>& outcomes) const {
    using Shown = std::vector<std::pair<const char*, const char*>>;
    const Shown shown = source_.document.has("medium")
                            ? Shown{{"laboratory.shortest.duration_fs", "shortest duration, fs"},
                                    {"laboratory.fold_mm", "distance to the fold, mm"}}
                            : Shown{{"fold_time", "fold time"}, {"errors.u.l2", "L2 error in u"}};
    Figure figure{"sweep"};
    for (const auto& [key, label] : shown) {
      if (Panel made = panel(outcomes, key, label); !made.series.empty())
        figure.panels.push_back(std::move(made));
    }
    if (!figure.panels.empty()) return figure;
    if (options_.plots)
      say(fmt::format(
          "note: there is no plot, since {} is no number, or no run has a {} or an error",
          variations_.front().key, shown.front().second));
    return std::nullopt;
  }

 private:
  /// It has a curve for each combination of the other keys.
  [[nodiscard]] Panel panel(std::vector<Outcome> outcomes, const char* key,
                            const char* label) const {
    Panel panel{source_.document.string_or("title", ""), {variations_.front().key}, {label}};
    const std::size_t curves = size_ / variations_.front().values.size();
    std::size_t drawable = 0;
    for (std::size_t curve = 0; curve < curves; ++curve) {
      Series series{.style = Series::Style::points, .colour = curve};
      for (std::size_t i = 1; i < variations_.size(); ++i) {
        const auto name = split(variations_[i].key, '.').back();
        series.label += fmt::format("{} = {} ", name, values_of(curve)[i]);
      }
      for (std::size_t run = curve; run < size_; run += curves) {
        const auto x = parse_number(values_of(run).front());
        const auto y = parse_number(outcomes[run][key]);
        if (!x || !y || *y == 0) continue;
        series.x.push_back(*x);
        series.y.push_back(*y);
      }
      if (!series.x.empty() && ++drawable <= most_curves) panel.series.push_back(std::move(series));
    }
    panel.y.logarithmic = std::string_view(key).starts_with("errors.");
    // An order is a slope, if the key is a step or a number of cells.
    panel.x.logarithmic =
        panel.y.logarithmic && (panel.x.label == "time.step" || panel.x.label == "mesh.cells");
    if (drawable > most_curves) {
      const std::string shown = fmt::format("the first {} of {} curves", most_curves, drawable);
      say(fmt::format("note: the plot of the {} shows {}; sweep.csv has all", label, shown));
      panel.title += panel.title.empty() ? shown : " (" + shown + ")";
    }
    return panel;
  }

  /// The last key varies fastest.
  [[nodiscard]] Names values_of(std::size_t run) const {
    Names values(variations_.size());
    for (std::size_t i = values.size(); i-- > 0; run /= variations_[i].values.size()) {
      values[i] = variations_[i].values[run % variations_[i].values.size()];
    }
    return values;
  }

  [[nodiscard]] std::string label_of(std::size_t run) const {
    std::string label = lower(fmt::format("{}", fmt::join(values_of(run), "_"))).substr(0, 60);
    const std::string_view plain = "abcdefghijklmnopqrstuvwxyz0123456789.-";
    std::ranges::replace_if(
        label, [&](char c) { return plain.find(c) == std::string_view::npos; }, '_');
    return "run_" + label;
  }

  [[nodiscard]] UserCase case_of(std::size_t run) const {
    Value document = source_.document;
    const Names values = values_of(run);
    for (std::size_t i = 0; i < values.size(); ++i) {
      apply_setting(document, variations_[i].key + "=" + values[i], "--vary");
    }
    return read_user_case(document, source_.folder);
  }

  const CaseSource& source_;
  const RunOptions& options_;
  std::vector<Variation> variations_;
  std::size_t size_ = 1;
};

}  // namespace

void sweep(const CaseSource& source, const Names& variations, const std::string& shard,
           const RunOptions& options) {
  const Sweep all(source, variations, options);
  const Shard own = read_shard(shard);
  all.require_one_runnable();
  const Names base = fingerprints_of(source.document);
  if (!options.force) require_same_case(options.out, sweep_command, base);
  record_case(options.out, sweep_command, {base.front()});

  std::vector<std::size_t> runs;
  for (std::size_t run = own.index; run < all.size(); run += own.count) runs.push_back(run);
  std::atomic<int> done = 0;
  const auto outcomes = parallel_map(runs, [&](std::size_t run) {
    Outcome outcome = all.perform(run);
    show_progress("sweeping", ++done / static_cast<double>(runs.size()));
    return outcome;
  });

  std::vector<Remarks> remarks(runs.size());
  for (std::size_t i = 0; i < runs.size(); ++i) remarks[i] = all.remarks(runs[i], outcomes[i]);
  tell(remarks);

  std::optional<std::string> plot_failure;
  if (shard.empty()) {
    OutputFolder folder(options.out, sweep_command, options.force);
    folder.clear();
    folder.write("sweep.csv", all.table(outcomes));
    say(fmt::format("the table of {} runs is {}", runs.size(),
                    (options.out / "sweep.csv").string()));
    const auto figure = options.plots ? all.figure(outcomes) : std::nullopt;
    if (figure) plot_failure = write_plot(folder, to_plot(*figure), true);
  }
  const auto count = [&](const char* status) {
    return std::ranges::count(outcomes, status,
                              [](const Outcome& outcome) { return outcome.at("status"); });
  };
  const auto failed = std::ssize(outcomes) - count("ok") - count("running");
  if (failed > 0)
    throw Failure("{} of {} runs failed or missed their accuracy", failed, runs.size());
  if (count("running") > 0)
    throw Failure("{} of {} runs are still running; call again when they have finished",
                  count("running"), runs.size());
  if (plot_failure) throw Failure("{}", *plot_failure);
}

}  // namespace shortpulse::harness
