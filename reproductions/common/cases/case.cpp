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
#include "common/io/limits.hpp"

namespace shortpulse::harness {
namespace {

constexpr std::size_t case_format = 1;

void check_keys(const Value& document, const Names& more_keys) {
  Names top{"format", "title", "equation", "scheme",      "accuracy", "parameters", "initial",
            "mesh",   "time",  "flux",     "sine_gordon", "output",   "plain"};
  std::map<std::string, Names> tables{
      {"mesh", {"domain", "cells", "degree", "periods", "edges", "grading", "periodic"}},
      {"time", {"end", "outputs", "integrator", "tableau", "step", "tolerance"}},
      {"flux", parameter_names()},
      {"sine_gordon", {"quadrature", "u"}},
      {"output", {"probes"}}};
  tables["flux"].insert(tables["flux"].end(), {"closure", "gamma"});
  for (const std::string& key : more_keys) {
    const auto parts = split(key, '.');
    (parts.size() == 1 ? top : tables.at(std::string(parts.front()))).emplace_back(parts.back());
  }
  document.allow_only(top);
  for (const auto& [name, keys] : tables) {
    if (document.has(name)) document.at(name).allow_only(keys);
  }
  if (document.real_or("format", case_format) != case_format) {
    document.at("format").refuse(
        fmt::format("this version of shortpulse reads format {}", case_format));
  }
}

/// The key if the case has it, or else the one that is most likely to have set it.
const Value& blamed(const Case& read, const std::string& key) {
  for (const std::string& likely :
       Names{key, key.starts_with("time") ? "time.end" : "mesh", "scheme"}) {
    if (read.document.has(likely)) return read.document.at(likely);
  }
  return read.initial();
}

}  // namespace

CheckedSolve Case::solver(SolveState from) const {
  if (pulse) return {Placement{*pulse, domain}, *this, std::move(from)};
  return {*exact, *this, std::move(from)};
}

Scattering scattering_of(const Case& asked, double noise) {
  return blaming(asked.initial(), [&] {
    if (asked.is_periodic()) {
      throw InvalidArgument(
          "scattering data need a pulse that vanishes at both ends, but this case is periodic");
    }
    if (asked.has_source())
      throw InvalidArgument("a manufactured solution has a source, and so no scattering data");
    const double flaw = asked.largest_flaw();
    const auto& pulse = asked.pulse;
    if (pulse && asked.domain.left <= pulse->left() && asked.domain.right >= pulse->right())
      return scattering(*pulse, flaw + noise);
    const Method fine{.scheme = "collocation",
                      .tolerance = std::clamp(flaw / 30, 1e-13, 1.0),
                      .vector_target = asked.method.vector_target};
    return scattering(Simulation(asked.problem_on(0), fine).snapshot(), flaw + noise);
  });
}

Constants open_case(Case& read, Value document, const Names& more_keys) {
  check_keys(document, more_keys);
  read.document = std::move(document);
  read.document.fill("format", Value::of(case_format));
  read.title = read.document.string_or("title", "");
  Constants constants = read_parameters(read.document);
  read_scheme(read);
  if (const Value* probes = read.document.find("output.probes"))
    read.probes = read_numbers(*probes, constants, limits::probes);
  return constants;
}

void read_times(Case& read, const Constants& constants, TimeKey end, TimeKey outputs) {
  const double given_end = end.value->real(constants);
  read.end = given_end / end.unit;
  if (read.end < 0 || read.end > limits::end_time) {
    end.value->refuse(fmt::format("must be from 0 to the limit of {:g}, not {}",
                                  limits::end_time * end.unit, given_end));
  }
  if (outputs.value == nullptr) {
    read.outputs = {0, read.end};
  } else {
    for (const double given : read_numbers(*outputs.value, constants, limits::output_times)) {
      const double time = read.outputs.emplace_back(given / outputs.unit);
      if (time >= 0 && time <= read.end) continue;
      outputs.value->refuse(
          fmt::format("{} is not between 0 and {}, which is {}", given, end.value->key, given_end));
    }
  }
  std::ranges::sort(read.outputs);
  read.outputs.erase(std::ranges::unique(read.outputs).begin(), read.outputs.end());
  read.times = read.outputs;
  if (read.times.empty() || read.times.back() < read.end) read.times.push_back(read.end);
  check_request(read);
}

void check_request(const Case& read) try {
  SolveRequest asked = read;
  if (asked.cells == 0 && !asked.accuracy) asked.cells = 1;  // its edges are yet to be read
  check(asked, read.equation);
} catch (const InvalidArgument& error) {
  blamed(read, error.key()).refuse(error.what());
}

void read_times(Case& read, const Constants& constants) {
  read_times(read, constants, {&read.document.at("time.end")},
             {read.document.find("time.outputs")});
  read.document.fill("time.outputs", Value::list_of({0, read.end}));
}

Case read_case(Value document) {
  Case read;
  const Constants constants = open_case(read, std::move(document));
  read_method(read, constants);
  read_times(read, constants);
  if (read.document.has("initial.solution")) {
    use_solution(read, constants);
  } else {
    read_pulse_domain(read, constants);
    place_formula(read, constants);
  }
  return read;
}

Value with_accuracy(Value document, double accuracy) {
  for (const char* key :
       {"scheme", "plain", "flux", "sine_gordon", "mesh.cells", "mesh.degree", "mesh.grading",
        "time.integrator", "time.tableau", "time.step", "time.tolerance"})
    document.erase(key);
  document.set("accuracy", Value::of(accuracy));
  return document;
}

void require_within(const Case& to_run, const char* key, double count, double limit,
                    std::string_view what) {
  if (count <= limit) return;
  blamed(to_run, key)
      .refuse(fmt::format("this asks for {:.3g} {}, and the limit is {:g}", count, what, limit));
}

void require_runnable(const Case& to_run) {
  constexpr std::size_t trial_cells = 16;
  check_request(to_run);
  if (to_run.method.flux.closure == Closure::ghost) {
    blaming(to_run.document.at("flux.closure"), [&] {
      check(to_run.problem_on(to_run.cells > 0 ? to_run.cells : trial_cells), to_run.method);
    });
  }
  blaming(to_run.initial(), [&] {
    const Problem trial = to_run.problem_on(trial_cells);
    Method method = to_run.method;
    method.fixed_mesh = true;
    // It is the data that are tried here, and what a user's scheme throws is no fault of theirs.
    if (!to_run.scheme().has_kernels) {
      check(trial, method);
      method = {.scheme = stable_scheme(to_run.route()).name, .degree = method.degree};
    }
    if (method.step == 0) method.step = 1;  // none is taken, so none need be chosen
    const Simulation start(trial, method);
    if (to_run.exact) (void)to_run.solver();  // which looks for singularities
  });
}

}  // namespace shortpulse::harness
