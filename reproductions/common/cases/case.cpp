#include "common/cases/case.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <shortpulse/simulation.hpp>
#include <utility>

#include "common/cases/document.hpp"
#include "common/cases/numbers.hpp"
#include "common/cases/readers.hpp"
#include "common/io/failure.hpp"
#include "common/io/installation.hpp"
#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t case_format = 1;

void check_keys(const Value& document) {
  document.allow_only({"format", "title", "equation", "scheme", "accuracy", "parameters", "initial",
                       "mesh", "time", "flux", "sine_gordon", "output", "medium", "laser"});
  const std::map<std::string, Names> tables{
      {"mesh", {"domain", "cells", "degree", "periods", "edges", "periodic"}},
      {"time", {"end", "outputs", "integrator", "step", "tolerance"}},
      {"flux", {"alpha", "beta", "mu", "closure", "gamma"}},
      {"sine_gordon", {"quadrature", "u"}},
      {"output",
       {"probes", "points", "animation", "checkpoint_seconds", "solitons", "probes_fs",
        "distances_mm"}}};
  for (const auto& [name, keys] : tables) {
    if (document.has(name)) document.at(name).allow_only(keys);
  }
  if (document.real_or("format", case_format) != case_format) {
    document.at("format").refuse(
        fmt::format("this version of shortpulse reads format {}", case_format));
  }
}

void read_outputs(Case& read, const Value& end, double unit, const Constants& constants) {
  const Value* distances = read.document.find("output.distances_mm");
  if (!read.laboratory) read.document.fill("time.outputs", Value::list_of({0, read.end}));
  if (distances != nullptr && read.document.has("time.outputs"))
    distances->refuse("stands in place of time.outputs; give one or the other");
  const Value* outputs = distances != nullptr ? distances : read.document.find("time.outputs");
  if (outputs == nullptr) {
    read.outputs = {0, read.end};
  } else {
    for (const double given : read_numbers(*outputs, constants, limits::output_times)) {
      const double time = read.outputs.emplace_back(distances != nullptr ? given / unit : given);
      if (time >= 0 && time <= read.end) continue;
      outputs->refuse(fmt::format("{} is not between 0 and {}, which is {}", given, end.key,
                                  end.real(constants)));
    }
  }
}

void read_times(Case& read, const Constants& constants) {
  const bool physical =
      read.laboratory && (read.document.has("medium.length_mm") || !read.document.has("time.end"));
  const double unit = read.laboratory ? read.laboratory->scales.length_mm() : 1;
  const Value& end = read.document.at(physical ? "medium.length_mm" : "time.end");
  read.end = end.real(constants) / (physical ? unit : 1);
  if (physical && read.document.has("time.end")) {
    end.refuse("stands in place of time.end; give one or the other");
  }
  if (read.end < 0 || read.end > limits::end_time) {
    end.refuse(fmt::format("must be from 0 to the limit of {:g}, not {}",
                           limits::end_time * (physical ? unit : 1), end.real(constants)));
  }
  read_outputs(read, end, unit, constants);
  std::ranges::sort(read.outputs);
  read.outputs.erase(std::ranges::unique(read.outputs).begin(), read.outputs.end());
  read.times = read.outputs;
  if (read.times.empty() || read.times.back() < read.end) read.times.push_back(read.end);
}

void read_output(Case& read, const Constants& constants) {
  const Value& document = read.document;
  if (const Value* probes = document.find("output.probes")) {
    read.probes = read_numbers(*probes, constants, limits::probes);
  }
  if (const Value* points = document.find("output.points")) read.points = points->whole(1, 10'000);
  if (const Value* animation = document.find("output.animation")) {
    read.animation = animation->boolean();
  }
  if (const Value* solitons = document.find("output.solitons"))
    read.check_solitons = solitons->boolean();
  const Value* seconds = document.find("output.checkpoint_seconds");
  read.checkpoint_seconds = seconds ? seconds->positive() : 1;
}

void require_within_limits(const Case& to_run, const Mesh& trial) {
  const auto require = [&](const char* key, double count, double limit, std::string_view what) {
    if (count <= limit) return;
    const Value& blamed = to_run.document.at(to_run.document.has(key) ? key : "mesh");
    blamed.refuse(
        fmt::format("this asks for {:.3g} {}, and the limit is {:g}", count, what, limit));
  };
  // A pulse never has fewer cells than this, when they are chosen.
  constexpr std::size_t fewest_cells = 8;
  const std::size_t count = to_run.cells > 0 ? to_run.cells : fewest_cells;
  const auto cells = static_cast<double>(count);
  const auto times = static_cast<double>(to_run.outputs.size());
  const auto fields = static_cast<double>(to_run.equation.components() + 1);
  require("mesh.cells", cells * fields * (to_run.method.degree + 1), limits::unknowns, "unknowns");
  require("time.outputs", times * cells * static_cast<double>(to_run.points_per_cell(count)),
          limits::output_rows, "rows of output");
  require("output.probes", times * static_cast<double>(to_run.probes.size()), limits::output_rows,
          "rows of output");
  if (to_run.method.integrator == Integrator::adaptive) return;
  const bool given = to_run.method.step > 0;
  const double step = given ? to_run.method.step : 0.1 * trial.length() / cells;
  require(given ? "time.step" : "time.end", to_run.end / step, limits::steps, "steps");
}

}  // namespace

CheckedSolve Case::solver(SolveState from) const {
  if (pulse) return {*pulse, *this, std::move(from)};
  return {*exact, *this, std::move(from)};
}

Scattering Case::scattering() const {
  return blaming(initial(), [&] {
    if (is_periodic()) {
      throw InvalidArgument(
          "scattering data need a pulse that vanishes at both ends, but this case is periodic");
    }
    // Noise would be listed as dozens of faint solitons, and would blur the true ones.
    constexpr double tolerable_flaw = 1e-3;
    if (!samples.empty() && largest_flaw() > tolerable_flaw * peak) {
      throw InvalidArgument("the pulse is too uncertain for scattering data: " +
                            std::ranges::max_element(flaws, {}, &DataFlaw::size)->cause);
    }
    if (pulse && domain.left <= pulse->left() && domain.right >= pulse->right())
      return shortpulse::scattering(*pulse, largest_flaw() + kept_noise);
    const Method fine{.scheme = "collocation",
                      .tolerance = std::clamp(largest_flaw() / 30, 1e-13, 1.0),
                      .vector_target = method.vector_target};
    return shortpulse::scattering(Simulation(problem_on(0), fine).snapshot(),
                                  largest_flaw() + kept_noise);
  });
}

std::size_t Case::points_per_cell(std::size_t count) const {
  constexpr std::size_t enough_to_plot = 1000;
  if (points > 0) return points;
  // Collocation's cells are as wide as their degree allows, and may hold two waves each.
  const std::size_t least = adapts_mesh() ? 2 * max_degree : method.degree + 1;
  return std::max<std::size_t>(least, 1 + enough_to_plot / (count + 1));
}

void Case::settle(const SolveState& plan) {
  if (!accuracy || adapts_mesh()) return;
  method.degree = plan.degree;
  document.erase("accuracy");
  document.set("mesh.cells", Value::of(static_cast<double>(plan.cells)));
  document.set("mesh.degree", Value::of(plan.degree));
  document.set("time.integrator", Value::of("adaptive"));
  document.set("time.tolerance", Value::of(plan.tolerance));
}

std::string Case::fingerprint() const {
  return harness::fingerprint(canonical(document) + samples);
}

Case read_case(Value document, const std::filesystem::path& folder) {
  check_keys(document);
  Case read;
  read.document = std::move(document);
  read.document.fill("format", Value::of(case_format));
  read.title = read.document.string_or("title", "");
  const Constants constants = read_parameters(read.document);
  read_scheme(read, folder);
  refuse_fibre_keys(read.document, constants);
  read.laboratory = read_laboratory(read.document, constants, read.notes);
  read_resolution(read, constants);
  read_scheme_options(read, constants);
  read_times(read, constants);
  read_output(read, constants);
  if (read.document.has("initial.solution")) {
    use_solution(read, constants);
  } else {
    use_pulse(read, constants, folder);
  }
  read.method.vector_target = build().vector_target;
  return read;
}

Value with_accuracy(Value document, double accuracy) {
  for (const char* key : {"scheme", "flux", "sine_gordon", "mesh.cells", "mesh.degree",
                          "time.integrator", "time.step", "time.tolerance"})
    document.erase(key);
  document.set("accuracy", Value::of(accuracy));
  return document;
}

void require_runnable(const Case& to_run) {
  constexpr std::size_t trial_cells = 16;
  const auto check_choice = [&](const char* key, const Flux& flux) {
    Method method = to_run.method;
    method.flux = flux;
    blaming(to_run.document.at(key), [&] {
      check(to_run.problem_on(to_run.cells > 0 ? to_run.cells : trial_cells), method);
    });
  };
  const Flux& flux = to_run.method.flux;
  if (flux.gamma == GammaFlux::quotient) check_choice("flux.gamma", {.gamma = flux.gamma});
  if (flux.closure == Closure::ghost) check_choice("flux.closure", flux);
  blaming(to_run.initial(), [&] {
    const Problem trial = to_run.problem_on(trial_cells);
    require_within_limits(to_run, trial.mesh);
    Method method = to_run.method;
    method.fixed_mesh = true;
    const Simulation start(trial, method);
    if (to_run.exact) (void)to_run.solver();  // which looks for singularities
  });
}

CaseSource::CaseSource(const std::filesystem::path& file, const Names& settings)
    : document(read_toml(file)), folder(file.parent_path()) {
  for (const std::string& setting : settings) apply_setting(document, setting);
}

}  // namespace shortpulse::harness
